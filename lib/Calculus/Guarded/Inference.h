//===- Inference.h - The system FJ•μ ----------------------------*- C++ -*-===//

#ifndef FJCHECK_CALCULUS_GUARDED_INFERENCE_H
#define FJCHECK_CALCULUS_GUARDED_INFERENCE_H

#include "Calculus/Typing.h"

namespace fjcheck::fj {

/// The typings that unification finds, with insertion variables erased.
Typings inferGuarded(Context &Ctx, TermRef E, uint64_t Steps);

/// Whether unification makes one of those typings into Env ⊢ E : Goal.
bool hasGuardedInstance(Context &Ctx, const Environment &Env, TermRef E,
                        TypeRef Goal, uint64_t Steps);

} // namespace fjcheck::fj

#endif // FJCHECK_CALCULUS_GUARDED_INFERENCE_H
