//===- TermTyping.h - The typing of an expression ---------------*- C++ -*-===//

#ifndef FJCHECK_CALCULUS_TOCORE_TERMTYPING_H
#define FJCHECK_CALCULUS_TOCORE_TERMTYPING_H

#include "Calculus/ClassTable.h"
#include "Calculus/Fuel.h"
#include "Infer/Program/Options.h"

namespace fjcheck::fj {

/// Env ⊢ e : Data, and e has each of Methods too.
struct TermTyping : Decision {
  /// For No, the term that is stuck.
  TermRef Stuck = nullptr;
  Environment Env;
  /// Its class and its fields.
  TypeRef Data = nullptr;
  /// One for each chain of calls. A variable that Env lacks is the chain's own.
  std::vector<TypeRef> Methods;
  /// It has the goal, if one was given.
  bool HasGoal = false;
};

/// Types \p E in \p Steps, for eager evaluation. The types of the variables
/// that \p Env lacks are inferred. \p Goal may be null.
TermTyping typeTerm(Context &Ctx, const Environment &Env, TermRef E,
                    TypeRef Goal, const InferOptions &Options, uint64_t Steps);

} // namespace fjcheck::fj

#endif // FJCHECK_CALCULUS_TOCORE_TERMTYPING_H
