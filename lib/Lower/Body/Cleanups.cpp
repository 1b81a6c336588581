//===- Cleanups.cpp - Leaving scopes, normally or by an exception ---------===//
//
// Each normal exit gets its own copy of the cleanups it passes. Exceptions
// share one landing block a cleanup, made when something may first throw.
//
//===----------------------------------------------------------------------===//

#include "Lower/Body/CodeBuilder.h"
#include "llvm/Support/SaveAndRestore.h"

namespace fjcheck::lowering {

void CodeBuilder::pushCleanup(Cleanup::Kind When, std::function<void()> Run) {
  if (BeforeConditional) {
    RegId Armed = newRegister();
    ValueType Bool = ValueType::boolean();
    F.Blocks[BeforeConditional.Index].Instrs.push_back(
        {.Op = Opcode::Const, .Type = Bool, .Dest = Armed});
    assign(Armed, Bool, constant(1, Bool));
    Run = [this, Armed, Inner = std::move(Run)] { ifThen(Armed, Inner); };
  }
  Pending = Cleanups.add({When, std::move(Run), Pending});
}

void CodeBuilder::pushTry(BlockId Dispatch) {
  Pending = Cleanups.add({Cleanup::Kind::Try, nullptr, Pending, Dispatch});
}

void CodeBuilder::conditionally(Action Emit) {
  current();
  llvm::SaveAndRestore Outermost(
      BeforeConditional, BeforeConditional ? BeforeConditional : Current);
  Emit();
}

void CodeBuilder::runCleanup(CleanupId C) {
  llvm::SaveAndRestore Outside(Pending, Cleanups[C].Parent);
  Cleanups[C].Run();
}

void CodeBuilder::runCleanups(CleanupId Outer, bool Returning) {
  using enum Cleanup::Kind;
  // A child has a greater id than its parent, so this stops at the common
  // ancestor even if Outer is on another branch.
  for (CleanupId C = Pending; Current && C && C != Outer;) {
    if (Outer && Outer > C) {
      Outer = Cleanups[Outer].Parent;
      continue;
    }
    Cleanup::Kind When = Cleanups[C].When;
    if (When == Always || When == Extended ||
        (When == UnlessReturned && !Returning))
      runCleanup(C);
    C = Cleanups[C].Parent;
  }
}

bool CodeBuilder::hasCleanupsSince(CleanupId Outer) const {
  for (CleanupId C = Pending; C && C != Outer; C = Cleanups[C].Parent)
    if (Cleanups[C].When < Cleanup::Kind::OnThrow)
      return true;
  return false;
}

void CodeBuilder::unwind() {
  for (CleanupId C = Pending; Current && C; C = Cleanups[C].Parent)
    if (Cleanups[C].When != Cleanup::Kind::Try)
      runCleanup(C);
}

void CodeBuilder::leaveScope(CleanupId Outer) {
  runCleanups(Outer, /*Returning=*/false);
  Pending = Outer;
}

void CodeBuilder::leaveFullExpression(CleanupId Outer) {
  llvm::SmallVector<CleanupId, 2> Kept;
  for (; Pending != Outer; Pending = Cleanups[Pending].Parent) {
    if (Cleanups[Pending].When == Cleanup::Kind::Extended)
      Kept.push_back(Pending);
    else
      runCleanups(Cleanups[Pending].Parent, /*Returning=*/false);
  }
  for (CleanupId C : llvm::reverse(Kept))
    Pending = Cleanups.add({Cleanup::Kind::Extended, Cleanups[C].Run, Pending});
}

void CodeBuilder::jumpOut(JumpTarget To) {
  runCleanups(To.Pending, /*Returning=*/false);
  jump(To.Block);
}

void CodeBuilder::jumpOutLater(const JumpTarget &To) {
  JumpTarget From = newTarget();
  jump(From.Block);
  Postponed.emplace_back([this, From, &To] {
    enter(From.Block);
    Pending = From.Pending;
    jumpOut(To);
  });
}

void CodeBuilder::returnOut(RegId Value) {
  runCleanupsForReturn();
  if (Current)
    exit(ExitKind::Return, Value);
}

BlockId CodeBuilder::landingFor(CleanupId C) {
  if (!C || !Exceptions)
    return {};
  if (Cleanups[C].Landing)
    return Cleanups[C].Landing;
  Postponed.emplace_back([this, C] {
    enter(Cleanups[C].Landing);
    Pending = {};
    runCleanup(C);
    if (BlockId Next = landingFor(Cleanups[C].Parent))
      jump(Next);
    else
      exit(ExitKind::Throw);
  });
  return Cleanups[C].Landing = newBlock();
}

void CodeBuilder::routeExceptions() {
  BlockId Handler = landingFor(Pending);
  if (current().Handler != Handler && CurrentMayThrow)
    enter(newBlock());
  current().Handler = Handler;
  CurrentMayThrow = true;
}

} // namespace fjcheck::lowering
