//===- Tracking.h - What is worth a type of its own -------------*- C++ -*-===//
//
// A value that is not tracked has its declared type, which is always sound. It
// is not tracked if no cast can depend on it, or if unseen code may set it.
//
//===----------------------------------------------------------------------===//

#ifndef FJCHECK_INFER_RULES_TRACKING_H
#define FJCHECK_INFER_RULES_TRACKING_H

#include "Infer/Domain/Lattice.h"
#include "Infer/Program/Serials.h"
#include "Infer/Rules/Keys.h"

namespace fjcheck::typing {

class Tracking {
public:
  Tracking(World &W, Lattice &L);

  Keys Keyed;
  Serials Numbers;

  /// Whether \p C is in a hierarchy that has a cast, or whose overriders take
  /// or give what may be cast.
  bool isCastFrom(ClassId C) const { return Classes.test(C.Index); }
  bool tracks(ClassId C) const { return isCastFrom(C) || tellsApart(C); }
  bool tracks(FieldId F) const { return Fields.test(F.Index); }
  bool tracks(SelectorId S) const { return Selectors.test(S.Index); }
  /// Whether the objects of \p C are told apart by where they are created.
  bool tellsApart(ClassId C) const { return Holders.test(C.Index); }
  /// Whether a target may stand for just some of them.
  bool hasNames(ClassId C) {
    return tellsApart(C) && !isCastFrom(C) && !isReplaced(C);
  }
  /// Whether an object may have more than one \p C.
  bool isRepeated(ClassId C) const { return Repeated.test(C.Index); }
  bool isVirtual(FunctionId F) const { return Virtual.test(F.Index); }
  /// Whether the address that \p F holds may be copied out of it as bytes.
  bool leaks(FieldId F) const { return Leaking.test(F.Index); }

  Type declared(ValueType T);
  /// What a pointer to \p C may point to.
  TargetsId instances(ClassId C);
  /// The target of a complete \p C at \p Where, a Site or a Field.
  TargetId complete(ClassId C, Target Where = {});
  /// \p C as a stage, unless that is the same as being finished.
  TargetsId stage(ClassId C);
  /// Those of \p C and of its bases.
  TargetsId allStages(ClassId C);
  /// The tracked integer fields of \p C and its bases.
  llvm::ArrayRef<FieldId> tags(ClassId C);
  /// The tracked selectors that \p F implements.
  llvm::ArrayRef<SelectorId> answers(FunctionId F) const;

  /// Each of these lasts as long as the Tracking.
  const Effects &storeTo(FieldId F);
  const Effects &constructionOf(ClassId C);

private:
  void addFamily(ClassId Of);
  void findClasses();
  void findHandlers();
  void findHolders();
  void findDescriptors();
  void findLeaks();
  bool mayBeCast(ValueType T) const;
  bool isOnlyStored(FieldId F) const;
  bool isTag(FieldId F) const;
  bool isReplaced(ClassId C);

  World &W;
  const Program &P;
  Lattice &L;
  llvm::BitVector Classes, Families, Holders, Repeated, Selectors, Virtual;
  llvm::BitVector Fields, Leaking;
  llvm::DenseMap<ClassId, TargetsId> Instances;
  llvm::DenseMap<unsigned, IntsId> Ranges;
  std::map<ClassId, llvm::SmallVector<FieldId, 2>> Tags;
  llvm::DenseMap<FunctionId, llvm::SmallVector<SelectorId, 1>> Answers;
  std::vector<std::unique_ptr<Effects>> Stores, Constructions;
};

} // namespace fjcheck::typing

#endif // FJCHECK_INFER_RULES_TRACKING_H
