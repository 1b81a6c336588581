//===- Serials.h - Numbers that a counter gives out -------------*- C++ -*-===//
//
// The idiom is `template <class T> int idOf() { static int id = next(); ... }`.
// Which number a type gets is not known, but no two get the same.
//
//===----------------------------------------------------------------------===//

#ifndef FJCHECK_INFER_PROGRAM_SERIALS_H
#define FJCHECK_INFER_PROGRAM_SERIALS_H

#include "Infer/Program/IntSet.h"
#include "Infer/Program/World.h"

namespace fjcheck {

class Serials {
public:
  void find(const World &W);

  /// The counter that gave the global \p F its only value, if one did.
  FieldId counterOf(FieldId F) const { return Counters.lookup(F); }
  /// All the numbers that that counter gives.
  const IntSet &range(FieldId F) const {
    return Ranges.find(counterOf(F))->second;
  }

private:
  llvm::DenseMap<FieldId, FieldId> Counters;
  llvm::DenseMap<FieldId, IntSet> Ranges;
};

} // namespace fjcheck

#endif // FJCHECK_INFER_PROGRAM_SERIALS_H
