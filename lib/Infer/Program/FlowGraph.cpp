//===- FlowGraph.cpp - The order and liveness of a body's blocks ----------===//

#include "Infer/Program/FlowGraph.h"
#include "llvm/ADT/MapVector.h"

using namespace llvm;

namespace fjcheck {

SmallVector<BlockId, 4> successors(const Block &B) {
  SmallVector<BlockId, 4> Result(B.End.Targets.begin(), B.End.Targets.end());
  if (B.Handler)
    Result.push_back(B.Handler);
  return Result;
}

std::vector<SwitchArm> armsOf(const Exit &Switch) {
  MapVector<BlockId, SmallVector<IntSet::Interval, 1>> ByTarget;
  for (auto [Case, Target] : zip(Switch.Cases, Switch.Targets))
    ByTarget[Target].push_back(Case);
  BlockId Default = Switch.Targets.back();
  auto Listed = to_vector(Switch.Cases);
  append_range(ByTarget[Default], (~IntSet::of(Listed)).intervals());
  std::vector<SwitchArm> Arms;
  for (auto &[Target, Intervals] : ByTarget) {
    size_t First = find(Switch.Targets, Target) - Switch.Targets.begin();
    bool IsLabelled =
        Switch.Labels.size() == Switch.Cases.size() && Target != Default;
    Arms.push_back({Target, IntSet::of(Intervals),
                    IsLabelled ? &Switch.Labels[First] : &Switch.Loc});
  }
  return Arms;
}

FlowGraph::FlowGraph(const Function &F) : Nodes(F.Blocks.size()) {
  computeOrder(F);
  for (BlockId B : Order)
    for (BlockId Next : successors(F.Blocks[B.Index]))
      if (rank(Next) <= rank(B)) {
        Nodes[Next.Index].IsLoopHead = true;
        Nodes[Next.Index].LoopEnd = rank(B);
      }
  for (BlockId B : Order) {
    const Block &From = F.Blocks[B.Index];
    for (BlockId Next : From.End.Targets)
      ++Nodes[Next.Index].Entrances;
    if (From.Handler)
      Nodes[From.Handler.Index].Entrances += 2;
  }
  computeLiveness(F);
  computeEnds(F);
}

void FlowGraph::computeOrder(const Function &F) {
  std::vector<bool> Seen(Nodes.size());
  std::vector<std::pair<BlockId, SmallVector<BlockId, 4>>> Stack;
  auto Visit = [&](BlockId B) {
    if (Seen[B.Index])
      return;
    Seen[B.Index] = true;
    Stack.emplace_back(B, successors(F.Blocks[B.Index]));
  };
  // Taking the last successor first ranks a loop's body before its exit.
  for (Visit(BlockId(0)); !Stack.empty();) {
    auto &[B, Next] = Stack.back();
    if (!Next.empty()) {
      Visit(Next.pop_back_val());
      continue;
    }
    Order.push_back(B);
    Stack.pop_back();
  }
  std::reverse(Order.begin(), Order.end());
  for (auto [Rank, B] : enumerate(Order))
    Nodes[B.Index].Rank = Rank;
}

void FlowGraph::computeLiveness(const Function &F) {
  bool HasLoop = any_of(Nodes, [](const Node &N) { return N.IsLoopHead; });
  for (bool Changed = true; Changed; Changed &= HasLoop) {
    Changed = false;
    for (BlockId Id : reverse(Order)) {
      const Block &B = F.Blocks[Id.Index];
      SparseBitVector<> Live;
      auto Use = [&](RegId R) {
        if (R)
          Live.set(R.Index);
      };
      for (BlockId Next : B.End.Targets)
        Live |= Nodes[Next.Index].LiveIn;
      Use(B.End.Value);
      for (const Instr &I : reverse(B.Instrs)) {
        if (I.Dest)
          Live.reset(I.Dest.Index);
        for_each(I.Args, Use);
      }
      if (B.Handler)
        Live |= Nodes[B.Handler.Index].LiveIn;
      Changed |= Nodes[Id.Index].LiveIn |= Live;
    }
  }
}

void FlowGraph::computeEnds(const Function &F) {
  Ends.resize(F.NumRegisters);
  auto Use = [&](RegId R, unsigned End) {
    if (R)
      Ends[R.Index] = std::max(Ends[R.Index], End);
  };
  SparseBitVector<> HandedOn;
  for (const Block &B : F.Blocks) {
    for (auto [Index, I] : enumerate(B.Instrs))
      for (RegId Arg : I.Args)
        Use(Arg, Index + 1);
    Use(B.End.Value, UINT_MAX);
    for (BlockId Next : successors(B))
      HandedOn |= Nodes[Next.Index].LiveIn;
  }
  for (unsigned R : HandedOn)
    Ends[R] = UINT_MAX;
}

} // namespace fjcheck
