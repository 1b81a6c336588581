//===- Vicinity.cpp - The functions above and below each one --------------===//

#include "Infer/Witness/Vicinity.h"
#include "Infer/Executor/Provenance.h"
#include <deque>

using namespace llvm;

namespace fjcheck {

/// The levels of callers that count as near.
static constexpr unsigned NearLevels = 4;
/// A closure has at most this part of the budget of steps, in instructions.
static constexpr unsigned ClosureShare = 16;

std::vector<FunctionId> Vicinity::callers(FunctionId F) {
  return IsTyped && Known.solution().All.Typing[F].IsCalled &&
                 W.P[F].What != Function::Kind::StaticInit
             ? Known.solution().Callers[F.Index]
             : W.callers(F);
}

bool Vicinity::isEntry(FunctionId F) {
  return W.isEntry(F) || (IsTyped && Known.solution().All.Typing[F].IsEntry &&
                          W.P[F].What < Function::Kind::Main);
}

ArrayRef<FunctionId> Vicinity::callees(FunctionId F) {
  if (Callees.empty()) {
    Callees.resize(W.P.Functions.size());
    for (FunctionId Callee : W.P.Functions.ids())
      for (FunctionId Caller : callers(Callee))
        Callees[Caller.Index].push_back(Callee);
  }
  return Callees[F.Index];
}

Vicinity::Functions Vicinity::above(ArrayRef<FunctionId> Goals) {
  Functions Found;
  std::deque<std::pair<FunctionId, unsigned>> Queue;
  for (FunctionId F : Goals)
    Queue.emplace_back(F, 0);
  while (!Queue.empty()) {
    auto [F, Level] = Queue.front();
    Queue.pop_front();
    bool IsFree = !isUsers(W.P, F) || W.U[F].OnlyForwards;
    if (!Found.insert(F) || (!IsFree && Level == NearLevels))
      continue;
    for (FunctionId Caller : callers(F))
      Queue.insert(IsFree ? Queue.begin() : Queue.end(),
                   {Caller, Level + !IsFree});
  }
  return Found;
}

const Vicinity::Closure &Vicinity::below(FunctionId F) {
  auto [It, IsNew] = Closures.try_emplace(F);
  Closure &Own = It->second;
  if (!IsNew)
    return Own;
  Own.Members.insert(F);
  uint64_t Size = W.U[F].Size;
  for (size_t I = 0; I != Own.Members.size(); ++I)
    for (FunctionId Callee : callees(Own.Members[I])) {
      if (Size > W.Options.Budget.Steps / ClosureShare) {
        Own.IsWhole = false;
        return Own;
      }
      if (Own.Members.insert(Callee) && !W.U[Callee].OnlyForwards)
        Size += W.U[Callee].Size;
    }
  return Own;
}

} // namespace fjcheck
