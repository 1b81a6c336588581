//===- Typing.h - What an inference algorithm returns -----------*- C++ -*-===//

#ifndef FJCHECK_CALCULUS_TYPING_H
#define FJCHECK_CALCULUS_TYPING_H

#include "Calculus/ClassTable.h"
#include "Calculus/Fuel.h"

namespace fjcheck::fj {

/// Env ⊢ e : Type, and every instance of it.
struct Typing {
  Environment Env;
  TypeRef Type;
};

/// Yes if there are some and none is missing.
struct Typings : Decision {
  std::vector<Typing> All;
};

/// `T`, or `{x: A, y: B} |- T` if there are free variables.
std::string toString(const Typing &T);

/// The answer of a search that found a typing or not. \p Unsupported is a term
/// that it met and has no rule for, if any.
Decision conclude(bool Found, const Fuel &Steps, TermRef Unsupported);

} // namespace fjcheck::fj

#endif // FJCHECK_CALCULUS_TYPING_H
