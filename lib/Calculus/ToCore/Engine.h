//===- Engine.h - The product's engine, on FJ¢ ------------------*- C++ -*-===//

#ifndef FJCHECK_CALCULUS_TOCORE_ENGINE_H
#define FJCHECK_CALCULUS_TOCORE_ENGINE_H

#include "Calculus/ToCore/Translate.h"
#include "Infer/Program/Judgement.h"
#include "Infer/Program/Options.h"

namespace fjcheck::fj {

/// The verdict on a term that may be stuck, or on a call that never returns.
struct TermVerdict {
  TermRef At;
  Verdict Result;
  bool NeverReturns;
  std::string Reason;
  /// The way of a wrong object to the term.
  std::vector<std::pair<TermRef, std::string>> Notes;
};

/// One verdict for each cast, access, operator and conditional, in the order of
/// the source. They are about eager evaluation, and leave out division by zero.
std::vector<TermVerdict> judge(const Translation &E, InferOptions Options);

/// What the typing of the main expression gives, with no method specialised.
/// Primitives are out of their boxes.
TypeRef typeOfMain(TypeContext &Types, const Translation &E,
                   InferOptions Options);

} // namespace fjcheck::fj

#endif // FJCHECK_CALCULUS_TOCORE_ENGINE_H
