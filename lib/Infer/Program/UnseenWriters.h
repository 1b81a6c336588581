//===- UnseenWriters.h - The fields that unseen code sets -------*- C++ -*-===//

#ifndef FJCHECK_INFER_PROGRAM_UNSEENWRITERS_H
#define FJCHECK_INFER_PROGRAM_UNSEENWRITERS_H

#include "Infer/Program/World.h"
#include "llvm/ADT/DenseSet.h"

namespace fjcheck {

/// Says which fields may get pointers that no seen instruction stores.
class UnseenWriters {
public:
  explicit UnseenWriters(World &W);

  bool mayWrite(FieldId F) const;
  /// Whether unseen code may follow the pointer in \p F.
  bool mayRead(FieldId F) const;

private:
  World &W;
  /// The classes that unseen callees, and unseen callers, can get at.
  llvm::DenseSet<ClassId> HandedOut, Arguments;
};

} // namespace fjcheck

#endif // FJCHECK_INFER_PROGRAM_UNSEENWRITERS_H
