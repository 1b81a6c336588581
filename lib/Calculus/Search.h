//===- Search.h - Type checking in the intersection system ------*- C++ -*-===//

#ifndef FJCHECK_CALCULUS_SEARCH_H
#define FJCHECK_CALCULUS_SEARCH_H

#include "Calculus/Derivation.h"
#include "Calculus/Fuel.h"

namespace fjcheck::fj {

/// \p T as an intersection of strict types, with `<f: A & B>` split into
/// `<f: A> & <f: B>`. Null if it uses a form that the system lacks.
TypeRef toIntersectionType(TypeContext &Types, TypeRef T);

struct Typability : Decision {
  /// For Yes. It has passed findInvalidStep.
  DerivationRef Proof;
};

/// Decides Env ⊢ E : Goal, by a derivation of at least the strength \p Least.
/// The types must come from toIntersectionType. A null \p Goal stands for some
/// strict type.
Typability checkIntersection(Context &Ctx, const Environment &Env, TermRef E,
                             TypeRef Goal, uint64_t Steps,
                             Strength Least = Strength::Any);

} // namespace fjcheck::fj

#endif // FJCHECK_CALCULUS_SEARCH_H
