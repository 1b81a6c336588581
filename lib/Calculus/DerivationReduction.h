//===- DerivationReduction.h - Cut elimination ------------------*- C++ -*-===//

#ifndef FJCHECK_CALCULUS_DERIVATIONREDUCTION_H
#define FJCHECK_CALCULUS_DERIVATIONREDUCTION_H

#include "Calculus/Derivation.h"

namespace fjcheck::fj {

/// Contracts the leftmost outermost redex that \p D gives a type other than
/// ω, in every premise about it. Null if there is none.
DerivationRef reduceDerivation(Context &Ctx, const DerivationRef &D);

/// The subject of \p D, with ⊥ for each part that has only the type ω.
TermRef typedPart(TermContext &Terms, const Derivation &D);

} // namespace fjcheck::fj

#endif // FJCHECK_CALCULUS_DERIVATIONREDUCTION_H
