//===- Divergence.h - Witnesses that reduction never ends -------*- C++ -*-===//
//
// Each function returns a call that reduces to a term that needs the same call
// first, or null if it finds none. Null proves nothing.
//
//===----------------------------------------------------------------------===//

#ifndef FJCHECK_CALCULUS_DIVERGENCE_H
#define FJCHECK_CALCULUS_DIVERGENCE_H

#include "Calculus/ClassTable.h"

namespace fjcheck::fj {

/// Shows that \p E has no head normal form.
TermRef findHeadLoop(Context &Ctx, TermRef E);
/// Shows that \p E has no normal form.
TermRef findNormalLoop(Context &Ctx, TermRef E);

std::string explainLoop(TermRef Call);

} // namespace fjcheck::fj

#endif // FJCHECK_CALCULUS_DIVERGENCE_H
