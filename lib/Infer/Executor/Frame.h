//===- Frame.h - A call whose body is being run -----------------*- C++ -*-===//

#ifndef FJCHECK_INFER_EXECUTOR_FRAME_H
#define FJCHECK_INFER_EXECUTOR_FRAME_H

#include "Infer/Executor/Executor.h"
#include <map>

namespace fjcheck {

struct Executor::Loop {
  /// An environment that covers all those of one shape seen at the loop's head.
  struct Invariant {
    uint64_t Shape = 0;
    State Covers;
    /// The first variable that widening it can have made.
    SymId Since;
  };
  std::vector<Invariant> Invariants;
  /// The environments that began the latest turn.
  States Entered;
  unsigned Turns = 0, UncertainTurns = 0, Widenings = 0;
  size_t ChoicesBefore = 0;
  /// The states that waited outside it at the latest turn; the turns in which a
  /// choice made them more.
  size_t Outside = 0;
  unsigned Exits = 0;
};

struct Executor::Frame {
  Frame *Caller;
  FunctionId Id;
  const Function &Body;
  const FlowGraph &Graph;
  ContextId Context;
  /// Where its registers start in a State.
  uint32_t Base;
  Outcomes &Out;

  /// How it began.
  llvm::ArrayRef<Value> Args;
  ChoiceId Path;
  Progress Done;

  BlockId Current;
  /// By rank: what waits at a block, and what waits to go back to a loop's
  /// head.
  std::map<unsigned, States> Forward, Backward;
  std::map<unsigned, Loop> Loops;

  /// The states that wait at any block, or have returned.
  size_t waiting() const {
    size_t Count = Out.Returned.size();
    for (const auto &[Rank, Waiting] :
         llvm::concat<const std::pair<const unsigned, States>>(Forward,
                                                               Backward))
      Count += Waiting.size();
    return Count;
  }
};

} // namespace fjcheck

#endif // FJCHECK_INFER_EXECUTOR_FRAME_H
