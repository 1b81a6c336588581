//===- DispatchSites.cpp - Where a hand-written dispatch has no case ------===//

#include "Transforms/DispatchSites.h"
#include "Core/Definitions.h"
#include "Transforms/Blocks.h"

using namespace llvm;

namespace fjcheck {

static bool readsTable(const Program &P, const Definitions &Defs, RegId R) {
  const Instr *I = Defs.of(Defs.source(R));
  if (!I || (I->Op != Opcode::Load && I->Op != Opcode::LoadField) ||
      (I->Op == Opcode::LoadField && !P[I->field()].Owner))
    return false;
  using enum Opcode;
  while ((I = Defs.of(Defs.source(I->arg(0))))) {
    if (I->Op == Member && !P[I->field()].Owner)
      return true;
    if (I->Op != Element && I->Op != Offset && I->Op != Member)
      break;
  }
  return false;
}

static Instr fault(Function &F, Location Loc) {
  Instr Fault{.Op = Opcode::Fault,
              .Ref = static_cast<uint32_t>(F.Sites.size()),
              .Loc = Loc};
  for (auto [I, Param] : enumerate(F.Params))
    if (Param.Type.Kind == Sort::Object &&
        !(F.ResultInPlace && I == size_t{F.hasThis()}))
      Fault.Args.push_back(RegId(I));
  F.Sites.push_back({.What = Site::Kind::Dispatch, .Loc = Loc});
  return Fault;
}

/// Makes the call at \p Index of block \p At conditional on its target.
static void guardCall(Function &F, size_t At, size_t Index) {
  Block Rest{.End = F.Blocks[At].End, .Handler = F.Blocks[At].Handler};
  std::vector<Instr> &Instrs = F.Blocks[At].Instrs;
  Rest.Instrs.assign(Instrs.begin() + static_cast<ptrdiff_t>(Index),
                     Instrs.end());
  Instrs.resize(Index);
  const Instr &Call = Rest.Instrs.front();
  BlockId Full(F.Blocks.size());
  BlockId Empty(F.Blocks.size() + 1);
  F.Blocks[At].End = {
      .Kind = ExitKind::Branch, .Value = Call.arg(0), .Targets = {Full, Empty}};
  Block Crash{.Instrs = {fault(F, Call.Loc)},
              .End = {.Kind = ExitKind::Jump, .Targets = {Full}}};
  F.Blocks.push_back(std::move(Rest));
  F.Blocks.push_back(std::move(Crash));
}

static void addSites(const Program &P, Function &F) {
  Definitions Defs(F);
  size_t Cases = 0;
  SmallVector<BlockId> Aborts;
  SmallVector<std::pair<size_t, size_t>> TableCalls;
  for (BlockId Id : blocksFrom(F, BlockId(0))) {
    const Block &B = F.Blocks[Id.Index];
    auto IsCase = [&](BlockId To) {
      const Block &Next = F.Blocks[To.Index];
      return Next.End.Kind != ExitKind::Throw || Next.Instrs.size() != 1;
    };
    // The language's own checks, as that of `typeid` for null, choose nothing.
    Cases += std::max<size_t>(count_if(B.End.Targets, IsCase), 1) - 1;
    if (B.End.Kind == ExitKind::Halt && B.End.Loc)
      Aborts.push_back(Id);
    for (auto [Index, Call] : enumerate(B.Instrs))
      if (Call.Op == Opcode::Invoke && Call.Loc &&
          readsTable(P, Defs, Call.arg(0)))
        TableCalls.emplace_back(Id.Index, Index);
  }
  // One test and an abort state a precondition; they choose nothing.
  if (Cases >= 2 || !TableCalls.empty())
    for (BlockId Id : Aborts) {
      Block &B = F.Blocks[Id.Index];
      B.Instrs.push_back(fault(F, B.End.Loc));
    }
  for (auto [At, Index] : reverse(TableCalls))
    guardCall(F, At, Index);
}

void addDispatchSites(Program &P) {
  for (Function &F : P.Functions)
    if (F.hasBody() && !F.Implicit && !F.InSystemHeader &&
        any_of(F.Params, [](const Parameter &Param) {
          return Param.Type.Kind == Sort::Object;
        }))
      addSites(P, F);
}

} // namespace fjcheck
