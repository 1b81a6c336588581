//===- HalfBuilt.h - Objects that are seen under construction ---*- C++ -*-===//
//
// While a constructor or destructor runs, its object has another class and
// other tags than any finished one. If other code can see it then, that state
// is one more member of the union that the code's pointers may point to.
//
// The survey that finds these states uses no tags and no flows, since those
// rest on it.
//
//===----------------------------------------------------------------------===//

#ifndef FJCHECK_INFER_HALFBUILT_H
#define FJCHECK_INFER_HALFBUILT_H

#include "Infer/Hierarchy.h"
#include "Infer/IntSet.h"
#include "llvm/ADT/BitVector.h"
#include "llvm/ADT/MapVector.h"

namespace fjcheck {

class World;

class HalfBuiltStates {
public:
  explicit HalfBuiltStates(World &W);
  /// Types each constructor and destructor in a hierarchy.
  void survey();
  bool isSurveying() const { return Surveying; }

  /// The classes that the half-built objects have which \p F may see.
  ClassSet seenBy(FunctionId F);

  /// What a field may hold while its object is only of some class.
  struct Contents {
    IntSet Values;
    /// Also what it holds in a finished object of that class or a subclass.
    bool AsIfFinished = false;
  };
  Contents contents(ClassId Stage, FieldId F) const;

private:
  class Surveyor;

  World &W;
  bool Surveying = false;
  /// All the classes that an object in a hierarchy has at some stage.
  ClassSet Stages;
  /// For each stage: the functions that see it, and the nodes of the call graph
  /// from which it is in view.
  llvm::MapVector<ClassId, llvm::BitVector> Viewers, Below;
  llvm::DenseMap<std::pair<ClassId, FieldId>, Contents> Known;
  /// What destructors store in the object that they destroy.
  llvm::DenseMap<FieldId, IntSet> Leftovers;
  llvm::DenseMap<FunctionId, ClassSet> Seen;
};

} // namespace fjcheck

#endif // FJCHECK_INFER_HALFBUILT_H
