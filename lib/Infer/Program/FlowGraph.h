//===- FlowGraph.h - The order and liveness of a body's blocks --*- C++ -*-===//

#ifndef FJCHECK_INFER_PROGRAM_FLOWGRAPH_H
#define FJCHECK_INFER_PROGRAM_FLOWGRAPH_H

#include "Core/Program.h"
#include "Infer/Program/IntSet.h"
#include "llvm/ADT/SparseBitVector.h"

namespace fjcheck {

/// What the typing of a body needs to know about its control flow.
class FlowGraph {
public:
  explicit FlowGraph(const Function &F);

  /// The place of \p B in reverse post-order.
  unsigned rank(BlockId B) const { return Nodes[B.Index].Rank; }
  BlockId blockAt(unsigned Rank) const { return Order[Rank]; }
  llvm::ArrayRef<BlockId> order() const { return Order; }
  bool isMeetingPoint(BlockId B) const { return Nodes[B.Index].Entrances > 1; }
  bool isLoopHead(BlockId B) const { return Nodes[B.Index].IsLoopHead; }
  /// The highest rank from which an edge leads back to the loop head \p B.
  unsigned loopEnd(BlockId B) const { return Nodes[B.Index].LoopEnd; }
  bool isLiveIn(BlockId B, RegId R) const {
    return Nodes[B.Index].LiveIn.test(R.Index);
  }
  /// False only if nothing reads \p R from instruction \p Index of a block on.
  bool mayBeRead(RegId R, size_t Index) const { return Index < Ends[R.Index]; }

private:
  struct Node {
    unsigned Rank = 0, LoopEnd = 0, Entrances = 0;
    bool IsLoopHead = false;
    llvm::SparseBitVector<> LiveIn;
  };
  void computeOrder(const Function &F);
  void computeLiveness(const Function &F);
  void computeEnds(const Function &F);

  std::vector<Node> Nodes;
  std::vector<BlockId> Order;
  /// For a register that no block hands to another, the index after its last
  /// use.
  std::vector<unsigned> Ends;
};

/// All the cases of a switch that go to one block.
struct SwitchArm {
  BlockId Target;
  IntSet Values;
  /// The first of them; the switch itself for the default.
  const Location *Label = nullptr;
};
std::vector<SwitchArm> armsOf(const Exit &Switch);

/// The blocks that may run after \p B, its handler last.
llvm::SmallVector<BlockId, 4> successors(const Block &B);

} // namespace fjcheck

#endif // FJCHECK_INFER_PROGRAM_FLOWGRAPH_H
