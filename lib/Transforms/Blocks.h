//===- Blocks.h - Walking the blocks of a function --------------*- C++ -*-===//

#ifndef FJCHECK_TRANSFORMS_BLOCKS_H
#define FJCHECK_TRANSFORMS_BLOCKS_H

#include "Core/Program.h"
#include "llvm/ADT/ArrayRef.h"
#include "llvm/ADT/SetVector.h"

namespace fjcheck {

/// \p Starts and the blocks that may run after them, when nothing is thrown.
inline llvm::SmallVector<BlockId, 16>
blocksFrom(const Function &F, llvm::ArrayRef<BlockId> Starts) {
  llvm::SmallSetVector<BlockId, 16> Reached(Starts.begin(), Starts.end());
  for (size_t I = 0; I != Reached.size(); ++I) {
    llvm::ArrayRef<BlockId> Next = F.Blocks[Reached[I].Index].End.Targets;
    Reached.insert(Next.begin(), Next.end());
  }
  return Reached.takeVector();
}

} // namespace fjcheck

#endif // FJCHECK_TRANSFORMS_BLOCKS_H
