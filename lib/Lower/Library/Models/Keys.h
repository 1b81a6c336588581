//===- Keys.h - How a set or a map compares its keys ------------*- C++ -*-===//

#ifndef FJCHECK_LOWER_LIBRARY_MODELS_KEYS_H
#define FJCHECK_LOWER_LIBRARY_MODELS_KEYS_H

#include "Lower/Library/Models/Expansion.h"

namespace fjcheck::lowering {

/// Whether making, copying and destroying the allocator and the functors of a
/// container of nodes runs none of the user's code.
bool hasPlainPolicies(Unit &U, const LibraryType &Container);

class Keys {
public:
  Keys(Expansion &E, const LibraryType &Container);

  /// Whether the ring is kept in the order of less().
  bool areSorted() const { return IsSorted; }
  /// Accounts for all that the user's code does while the library looks for
  /// \p Sought, if any, in the ring \p Head. equal() and less() only answer.
  void search(RegId Head, const LValue *Sought);
  RegId equal(const LValue &A, const LValue &B);
  RegId less(const LValue &A, const LValue &B);

private:
  bool isStockFunctor(QualType Functor,
                      std::initializer_list<llvm::StringRef> Names) const;
  RegId ask(const LValue &A, const LValue &B);
  RegId valueOf(const LValue &Key);

  Expansion &E;
  QualType Key;
  /// Equal keys are equal scalars.
  bool IsExact;
  bool IsHashed, IsText, IsSorted, IsDescending;
  /// A search may run code of the user's that we cannot name.
  bool RunsUnseen;
  /// The `operator()` that orders or equates keys, unless IsExact.
  const CXXMethodDecl *Comparison = nullptr;
  /// The hash function, if it is the user's.
  const CXXMethodDecl *Hash = nullptr;
};

} // namespace fjcheck::lowering

#endif // FJCHECK_LOWER_LIBRARY_MODELS_KEYS_H
