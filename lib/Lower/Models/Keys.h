//===- Keys.h - How a set or a map compares its keys ------------*- C++ -*-===//

#ifndef FJCHECK_LOWER_MODELS_KEYS_H
#define FJCHECK_LOWER_MODELS_KEYS_H

#include "Lower/Models/Expansion.h"

namespace fjcheck::lowering {

class Keys {
public:
  Keys(Expansion &E, const LibraryType &Container);

  /// Whether less() is known, and so the order of the items.
  bool areSorted() const { return IsSorted; }
  RegId equal(const LValue &A, const LValue &B);
  RegId less(const LValue &A, const LValue &B);

private:
  bool hasArgument(llvm::StringRef Name) const;
  /// Whether its comparator is one of the standard ones.
  bool comparesPlainly() const;
  RegId callComparison(const LValue &A, const LValue &B);

  Expansion &E;
  const LibraryType &Container;
  /// Equal keys are equal scalars.
  bool IsExact;
  bool IsHashed, IsText, IsSorted;
  /// The `operator()` that orders or equates keys, unless IsExact.
  const CXXMethodDecl *Comparison = nullptr;
};

} // namespace fjcheck::lowering

#endif // FJCHECK_LOWER_MODELS_KEYS_H
