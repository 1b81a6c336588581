//===- Algorithms.h - Ranges, functors and stable_sort ----------*- C++ -*-===//

#ifndef FJCHECK_LOWER_MODELS_ALGORITHMS_H
#define FJCHECK_LOWER_MODELS_ALGORITHMS_H

#include "Lower/Models/Expansion.h"

namespace fjcheck::lowering {

/// The items that an `initializer_list` or a pair of iterators gives.
class Items {
public:
  static std::optional<Items> of(Expansion &E, llvm::ArrayRef<LValue> Args);
  void forEach(llvm::function_ref<void(const LValue &)> Visit) const;

private:
  Items(Expansion &E, llvm::ArrayRef<LValue> Args) : E(&E), Args(Args) {}
  Expansion *E;
  llvm::ArrayRef<LValue> Args;
};

/// The `operator()` by which \p Functor tests \p Count of \p Item, if that is
/// plain to see.
const CXXMethodDecl *callOperatorFor(Unit &U, QualType Functor, QualType Item,
                                     unsigned Count);
RegId applyFunctor(Emitter &Out, const CXXMethodDecl *Operator,
                   const LValue &Functor, llvm::ArrayRef<LValue> Args);

Expanded expandStableSort(Expansion &E);

} // namespace fjcheck::lowering

#endif // FJCHECK_LOWER_MODELS_ALGORITHMS_H
