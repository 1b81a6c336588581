//===- Algorithms.h - Ranges, functors and stable_sort ----------*- C++ -*-===//

#ifndef FJCHECK_LOWER_LIBRARY_MODELS_ALGORITHMS_H
#define FJCHECK_LOWER_LIBRARY_MODELS_ALGORITHMS_H

#include "Lower/Library/Models/Expansion.h"

namespace fjcheck::lowering {

/// The items that an `initializer_list` or a pair of iterators gives.
class Items {
public:
  static std::optional<Items> of(Expansion &E, llvm::ArrayRef<LValue> Args);
  QualType type() const;
  void forEach(llvm::function_ref<void(const LValue &)> Visit) const;

private:
  Items(Expansion &E, llvm::ArrayRef<LValue> Args) : E(&E), Args(Args) {}
  Expansion *E;
  llvm::ArrayRef<LValue> Args;
};

/// The `operator()` by which \p Functor takes \p Count of \p Item, if that is
/// plain to see.
const CXXMethodDecl *callOperatorFor(Unit &U, QualType Functor, QualType Item,
                                     unsigned Count);
RegId applyFunctor(Emitter &Out, const CXXMethodDecl *Operator,
                   const LValue &Functor, llvm::ArrayRef<LValue> Args);
/// Asks a comparison about two items that the library may never compare. So we
/// take its answer, but not its exception or what it writes.
RegId askComparison(Emitter &Out, const CXXMethodDecl *Operator,
                    const LValue &Functor, const LValue &A, const LValue &B);
/// The library calls \p Operator any number of times, on what \p Given lead to.
void mayApply(Emitter &Out, const CXXMethodDecl *Operator,
              llvm::ArrayRef<RegId> Given);

Expanded expandStableSort(Expansion &E);

} // namespace fjcheck::lowering

#endif // FJCHECK_LOWER_LIBRARY_MODELS_ALGORITHMS_H
