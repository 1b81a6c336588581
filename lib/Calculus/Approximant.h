//===- Approximant.h - Finite parts of a term's meaning ---------*- C++ -*-===//

#ifndef FJCHECK_CALCULUS_APPROXIMANT_H
#define FJCHECK_CALCULUS_APPROXIMANT_H

#include "Calculus/ClassTable.h"

namespace fjcheck::fj {

struct Approximation {
  TermRef Approximant;
  /// No ⊥ above the depth asked for is there only for lack of fuel.
  bool Exact;
};

/// The greatest approximant of \p E with \p Depth levels of `new` and of calls
/// on variables. Constants take no level. Each position gets \p Steps of fuel.
Approximation approximate(Context &Ctx, TermRef E, unsigned Depth,
                          uint64_t Steps);

/// The greatest approximant below \p E itself, with no reduction.
TermRef directApproximant(TermContext &Terms, TermRef E);
/// A ⊑ B: \p A is \p B with some subterms replaced by ⊥.
bool isBelow(TermRef A, TermRef B);
/// A ⊔ B, or null if no term is above both.
TermRef join(TermContext &Terms, TermRef A, TermRef B);

} // namespace fjcheck::fj

#endif // FJCHECK_CALCULUS_APPROXIMANT_H
