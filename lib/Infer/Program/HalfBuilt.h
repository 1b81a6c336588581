//===- HalfBuilt.h - Objects that are seen under construction ---*- C++ -*-===//
//
// While a constructor or destructor runs, its object has another class and
// other tags than any finished one. If other code can see it then, that stage
// is one more member of the union that the code's pointers may point to.
//
//===----------------------------------------------------------------------===//

#ifndef FJCHECK_INFER_PROGRAM_HALFBUILT_H
#define FJCHECK_INFER_PROGRAM_HALFBUILT_H

#include "Infer/Program/Hierarchy.h"
#include "Infer/Program/IntSet.h"
#include "llvm/ADT/BitVector.h"
#include "llvm/ADT/MapVector.h"

namespace fjcheck {

struct HalfBuiltStates {
  /// What a field may hold while its object is only of some class.
  struct Contents {
    IntSet Values;
    /// Also what it holds in a finished object of that class or a subclass.
    bool AsIfFinished = false;
  };

  /// The stages that every function may see, as long as no more is known.
  ClassSet Everywhere;
  /// For each stage: the functions that see it, and the nodes of the call graph
  /// from which it is in view.
  llvm::MapVector<ClassId, llvm::BitVector> Viewers, Below;
  llvm::DenseMap<std::pair<ClassId, FieldId>, Contents> Known;
  /// The stages that a library's callbacks see; with true, all entry points.
  std::set<std::pair<ClassId, bool>> ShownToCallbacks;
  /// What destructors store in the object that they destroy.
  llvm::DenseMap<FieldId, IntSet> Leftovers;

  /// The classes that the half-built objects have which \p F may see.
  ClassSet seenBy(Hierarchy &H, FunctionId F);
  Contents contents(ClassId Stage, FieldId F) const;

private:
  llvm::DenseMap<FunctionId, ClassSet> Seen;
};

} // namespace fjcheck

#endif // FJCHECK_INFER_PROGRAM_HALFBUILT_H
