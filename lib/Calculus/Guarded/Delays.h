//===- Delays.h - The algebra of • on types without unknowns ----*- C++ -*-===//

#ifndef FJCHECK_CALCULUS_GUARDED_DELAYS_H
#define FJCHECK_CALCULUS_GUARDED_DELAYS_H

#include "Types/Type.h"
#include "llvm/ADT/DenseMap.h"

namespace fjcheck::fj {

/// Works on canonical types of the type language, where `later` stands only
/// before a leaf. Unlike Canonical, they may have intersections as parameters.
class Delays {
public:
  explicit Delays(TypeContext &Types) : Types(Types) {}

  /// \p T is adequate, and has intersections, if any, only as parameters.
  bool isWellFormed(TypeRef T) const;
  TypeRef canonical(TypeRef T);
  /// •T
  TypeRef delay(TypeRef T);
  /// The U for which T is •U, or null.
  TypeRef hasten(TypeRef T);
  /// \p T, unfolded if it is a μ under bullets.
  TypeRef expose(TypeRef T);
  /// A ≤ B. True is sound; false means unknown.
  bool isSubtype(TypeRef A, TypeRef B);

private:
  TypeRef mapOperands(TypeRef T, TypeRef (Delays::*Map)(TypeRef));
  bool compare(TypeRef A, TypeRef B, unsigned Depth);

  TypeContext &Types;
  /// The μ types being compared, which are related one step later.
  llvm::SmallVector<std::pair<TypeRef, TypeRef>> Assumed;
  llvm::DenseMap<std::pair<TypeRef, TypeRef>, bool> Known;
};

} // namespace fjcheck::fj

#endif // FJCHECK_CALCULUS_GUARDED_DELAYS_H
