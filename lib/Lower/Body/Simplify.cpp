//===- Simplify.cpp - Dropping the scaffolding of a lowered body ----------===//

#include "Lower/Body/CodeBuilder.h"

namespace fjcheck::lowering {

template <typename Fn> static void forEachSuccessor(Block &B, Fn Visit) {
  for (BlockId &Target : B.End.Targets)
    Visit(Target);
  if (B.Handler)
    Visit(B.Handler);
}

/// Whether \p I does nothing but give its result.
static bool isPure(const Instr &I) {
  using enum Opcode;
  switch (I.Op) {
  case Const:
  case Text:
  case Null:
  case FunctionRef:
  case Copy:
  case Convert:
  case Binary:
  case Element:
  case Offset:
    return true;
  case Opaque:
    return !(I.Flags & MayThrow);
  default:
    return false;
  }
}

static void dropUnusedValues(Function &F) {
  std::vector<unsigned> Uses(F.NumRegisters);
  for (const Block &B : F.Blocks) {
    for (const Instr &I : B.Instrs)
      for (RegId R : I.Args)
        if (R)
          ++Uses[R.Index];
    if (B.End.Value)
      ++Uses[B.End.Value.Index];
  }
  for (Block &B : llvm::reverse(F.Blocks)) {
    for (Instr &I : llvm::reverse(B.Instrs)) {
      if (!isPure(I) || (I.Dest && Uses[I.Dest.Index]))
        continue;
      I.Dest = {};
      for (RegId R : I.Args)
        if (R)
          --Uses[R.Index];
    }
    llvm::erase_if(B.Instrs,
                   [](const Instr &I) { return !I.Dest && isPure(I); });
  }
}

static void skipEmptyBlocks(Function &F) {
  auto IsEmpty = [&](BlockId Id) {
    const Block &B = F.Blocks[Id.Index];
    return B.Instrs.empty() && B.End.Kind == ExitKind::Jump;
  };
  // The bound ends the walk in an empty loop.
  constexpr unsigned MaxHops = 16;
  for (Block &B : F.Blocks)
    forEachSuccessor(B, [&](BlockId &Target) {
      for (unsigned Hop = 0; Hop < MaxHops && IsEmpty(Target); ++Hop)
        Target = F.Blocks[Target.Index].End.Targets[0];
    });
}

static bool hasSite(const Block &B) {
  return llvm::any_of(B.Instrs, [](const Instr &I) {
    return refKind(I.Op) == RefKind::Site && I.site();
  });
}

/// Keeps the blocks that are reached or hold a site, in reverse postorder.
static void orderBlocks(Function &F) {
  std::vector<BlockId> Order;
  std::vector<bool> Seen(F.Blocks.size());
  auto Search = [&](BlockId Root) {
    size_t First = Order.size();
    llvm::SmallVector<std::pair<BlockId, bool>, 32> Stack = {{Root, false}};
    while (!Stack.empty()) {
      auto [Id, Finished] = Stack.pop_back_val();
      if (Finished) {
        Order.push_back(Id);
      } else if (!Seen[Id.Index]) {
        Seen[Id.Index] = true;
        Stack.emplace_back(Id, true);
        forEachSuccessor(F.Blocks[Id.Index], [&](BlockId Next) {
          Stack.emplace_back(Next, false);
        });
      }
    }
    std::reverse(Order.begin() + First, Order.end());
  };
  for (size_t I = 0; I < F.Blocks.size(); ++I)
    if (I == 0 || (!Seen[I] && hasSite(F.Blocks[I])))
      Search(BlockId(I));

  std::vector<BlockId> NewIds(F.Blocks.size());
  std::vector<Block> Kept;
  Kept.reserve(Order.size());
  for (BlockId Id : Order) {
    NewIds[Id.Index] = BlockId(Kept.size());
    Kept.push_back(std::move(F.Blocks[Id.Index]));
  }
  for (Block &B : Kept)
    forEachSuccessor(B, [&](BlockId &Id) { Id = NewIds[Id.Index]; });
  F.Blocks = std::move(Kept);
}

static void renumberRegisters(Function &F) {
  std::vector<RegId> NewIds(F.NumRegisters);
  F.NumRegisters = F.Params.size();
  auto Renumber = [&](RegId &R) {
    if (!R || R.Index < F.Params.size())
      return;
    if (!NewIds[R.Index])
      NewIds[R.Index] = RegId(F.NumRegisters++);
    R = NewIds[R.Index];
  };
  for (Block &B : F.Blocks) {
    for (Instr &I : B.Instrs) {
      llvm::for_each(I.Args, Renumber);
      Renumber(I.Dest);
    }
    Renumber(B.End.Value);
  }
}

void simplify(Function &F) {
  dropUnusedValues(F);
  if (F.Blocks.size() > 1) {
    skipEmptyBlocks(F);
    orderBlocks(F);
  }
  renumberRegisters(F);
}

} // namespace fjcheck::lowering
