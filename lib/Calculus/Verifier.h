//===- Verifier.h - Checks a derivation, rule by rule -----------*- C++ -*-===//

#ifndef FJCHECK_CALCULUS_VERIFIER_H
#define FJCHECK_CALCULUS_VERIFIER_H

#include "Calculus/Derivation.h"

namespace fjcheck::fj {

/// The first step of \p D that is no instance of its rule, or null if \p D
/// proves its conclusion in \p Env.
const Derivation *findInvalidStep(Context &Ctx, const Environment &Env,
                                  const Derivation &D);

} // namespace fjcheck::fj

#endif // FJCHECK_CALCULUS_VERIFIER_H
