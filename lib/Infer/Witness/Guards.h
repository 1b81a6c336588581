//===- Guards.h - What the tests around a cast show -------------*- C++ -*-===//

#ifndef FJCHECK_INFER_WITNESS_GUARDS_H
#define FJCHECK_INFER_WITNESS_GUARDS_H

#include "Infer/Executor/Executor.h"

namespace fjcheck {

/// Reads the tests of one run, for the arrivals at one cast in one context.
class GuardReader {
public:
  GuardReader(const Executor &T, llvm::ArrayRef<const Arrival *> Arrivals);

  /// Whether no test that we do not understand can keep a \p C from the cast.
  bool letsThrough(ClassId C) const;
  /// A test that names \p C and no class of \p Right, and from which a \p C
  /// gets to the cast.
  const Naming *findNaming(ClassId C, ClassSet Right) const;
  /// The tests after the cast whose branch for wrong classes goes on running.
  llvm::SmallVector<const Afterthought *, 1> afterthoughts() const;

private:
  bool isOperand(OriginId O) const;
  /// Whether \p Source, or what it is made from, may tell the operand's class.
  bool mayTell(OriginId Source) const;
  /// Whether \p Fork may. A field or a getter of the operand \p CountsMembers
  /// or not.
  bool mayPickClass(const Choice &Fork, bool CountsMembers) const;
  bool getsThere(ClassId C, ChoiceId From, bool CountsMembers) const;
  bool hasOtherCast(ClassId C) const;

  const Executor &T;
  llvm::ArrayRef<const Arrival *> Arrivals;
  llvm::SmallDenseSet<OriginId, 4> Operands;
};

} // namespace fjcheck

#endif // FJCHECK_INFER_WITNESS_GUARDS_H
