//===- Inline.cpp - Putting a body in the place of a call -----------------===//

#include "Transforms/Inline.h"
#include "Core/Definitions.h"

using namespace llvm;

namespace fjcheck {

/// Gives \p Body registers of \p Caller. Returns the copies that set the
/// parameters which it assigns; the others become the arguments themselves.
static std::vector<Instr> bindRegisters(Function &Caller, const Instr &Call,
                                        Function &Body) {
  Definitions Defs(Body);
  std::vector<RegId> Renamed;
  std::vector<Instr> Copies;
  for (uint32_t R : seq(Body.NumRegisters)) {
    bool IsParameter = R < Body.Params.size();
    if (IsParameter && !Defs.isAssigned(RegId(R))) {
      Renamed.push_back(Call.Args[R]);
      continue;
    }
    Renamed.emplace_back(Caller.NumRegisters++);
    if (IsParameter && Call.Args[R])
      Copies.push_back({.Op = Opcode::Copy,
                        .Type = Body.Params[R].Type,
                        .Dest = Renamed.back(),
                        .Args = {Call.Args[R]},
                        .Loc = Call.Loc});
  }
  auto Rename = [&](RegId &R) { R = R ? Renamed[R.Index] : R; };
  for (Block &B : Body.Blocks) {
    for (Instr &I : B.Instrs) {
      for_each(I.Args, Rename);
      Rename(I.Dest);
    }
    Rename(B.End.Value);
  }
  return Copies;
}

/// Makes \p B, which returns, set the result of \p Call.
static void passResult(Block &B, const Instr &Call) {
  if (Call.Dest && B.End.Value)
    B.Instrs.push_back({.Op = Opcode::Copy,
                        .Type = Call.Type,
                        .Dest = Call.Dest,
                        .Args = {B.End.Value},
                        .Loc = Call.Loc});
}

/// Ends the program where an exception would leave \p Body.
static void haltOnThrow(Function &Body) {
  bool IsNeeded = false;
  for (Block &B : Body.Blocks)
    if (!B.Handler &&
        (B.End.Kind == ExitKind::Throw || any_of(B.Instrs, [](const Instr &I) {
           return isCall(I.Op) || I.Flags & MayThrow;
         }))) {
      B.Handler = BlockId(Body.Blocks.size());
      IsNeeded = true;
    }
  if (IsNeeded)
    Body.Blocks.emplace_back();
}

void inlineCall(Function &Caller, size_t At, size_t Index, Function Body) {
  Block &Home = Caller.Blocks[At];
  const Instr Call = Home.Instrs[Index];
  auto Position = Home.Instrs.begin() + static_cast<ptrdiff_t>(Index);
  std::vector<Instr> Later(std::next(Position), Home.Instrs.end());
  Home.Instrs.erase(Position, Home.Instrs.end());
  append_range(Home.Instrs, bindRegisters(Caller, Call, Body));
  if (Body.NoThrow)
    haltOnThrow(Body);
  if (Block &Only = Body.Blocks.front();
      Body.Blocks.size() == 1 && Only.End.Kind == ExitKind::Return) {
    passResult(Only, Call);
    append_range(Home.Instrs, Only.Instrs);
    return append_range(Home.Instrs, Later);
  }

  size_t First = Caller.Blocks.size();
  BlockId After(First + Body.Blocks.size());
  Block Rest{std::move(Later), std::move(Home.End), Home.Handler};
  Home.End = {.Kind = ExitKind::Jump, .Targets = {BlockId(First)}};
  for (Block &B : Body.Blocks) {
    for (BlockId &Target : B.End.Targets)
      Target = BlockId(First + Target.Index);
    B.Handler = B.Handler ? BlockId(First + B.Handler.Index) : Rest.Handler;
    if (B.End.Kind == ExitKind::Return) {
      passResult(B, Call);
      B.End = {.Kind = ExitKind::Jump, .Targets = {After}};
    }
    Caller.Blocks.push_back(std::move(B));
  }
  Caller.Blocks.push_back(std::move(Rest));
}

} // namespace fjcheck
