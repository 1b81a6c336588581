//===- Simple.h - Simple types and the PTS algorithm ------------*- C++ -*-===//

#ifndef FJCHECK_CALCULUS_SIMPLE_H
#define FJCHECK_CALCULUS_SIMPLE_H

#include "Calculus/Typing.h"

namespace fjcheck::fj {

/// What to do with a `new C` inside a body of C.
enum class Recursion : uint8_t {
  Unfold, ///< PTS itself, which then loops: the answer is Undecided.
  Cut,    ///< The Σ variant: it gets only its class and field types.
};

/// The principal typings of \p E.
Typings inferSimple(Context &Ctx, TermRef E, Recursion Mode, uint64_t Steps);

/// Decides whether Env ⊢ E : Goal is an instance of a principal typing.
Decision checkSimple(Context &Ctx, const Environment &Env, TermRef E,
                     TypeRef Goal, Recursion Mode, uint64_t Steps);

} // namespace fjcheck::fj

#endif // FJCHECK_CALCULUS_SIMPLE_H
