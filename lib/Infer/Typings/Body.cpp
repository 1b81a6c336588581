//===- Body.cpp - The fixed point over one body ---------------------------===//

#include "Infer/Typings/Body.h"
#include "Infer/Rules/Rules.h"
#include "Infer/Typings/Disjuncts.h"

using namespace llvm;

namespace fjcheck::typing {

/// Long runs of blocks or instructions are broken by a meeting, at which the
/// environment sheds what is dead.
static constexpr unsigned BlocksInRun = 16;
static constexpr unsigned InstructionsInRun = 64;
/// A point inside a body keeps this part of the disjuncts that an exit may.
static constexpr unsigned InnerShare = 6;

namespace {
class BodyTyper {
public:
  explicit BodyTyper(Context &C)
      : C(C), F(C.P[C.Function]), Graph(C.W.graph(C.Function)),
        Walked(F.Blocks.size()),
        StepLimit(C.W.Options.Budget.Steps / 4 +
                  32 * uint64_t{C.W.U[C.Function].Size}),
        In(C.W.Calls.effects(CallGraph::node(C.Function)).writesNothing() &&
                   F.Result.Kind != Sort::None
               ? Interest::Values
               : Interest::Classes) {}

  TypedBody run() &&;

private:
  /// A rank, an index in that block, and a disjunct.
  using Job = std::tuple<unsigned, uint32_t, size_t>;

  bool isMeeting(Point At) const;
  void addMeeting(Point At);
  void meet(Point At, Environment &E);
  void arrive(Point At, Environment &&E);
  void walk(Point At, Environment E);

  Context &C;
  const Function &F;
  const FlowGraph &Graph;
  TypedBody Result;
  std::set<Job> Jobs;
  std::vector<std::pair<Point, Environment>> Walks;
  /// The points after an instruction that has split an environment.
  std::set<Point> Splits;
  /// For each block, the index up to which some environment has got.
  std::vector<uint32_t> Walked;
  /// The meeting at which the current walks began, unless at the entry.
  std::optional<Point> Origin;
  bool NeedsEntry = true;
  const uint64_t StepLimit;
  const Interest In;
};
} // namespace

bool BodyTyper::isMeeting(Point At) const {
  if (At.Index)
    return At.Index % InstructionsInRun == 0 ||
           (!Splits.empty() && Splits.contains(At));
  return Graph.isMeetingPoint(At.Block) || Graph.isLoopHead(At.Block) ||
         Graph.rank(At.Block) % BlocksInRun == BlocksInRun - 1;
}

/// The environments that have gone past \p At must come to it again.
void BodyTyper::addMeeting(Point At) {
  Splits.insert(At);
  if (Walked[At.Block.Index] < At.Index)
    return;
  if (!Origin)
    NeedsEntry = true;
  else
    for (size_t Index : seq(Result.Meetings[*Origin].size()))
      Jobs.insert({Graph.rank(Origin->Block), Origin->Index, Index});
}

void BodyTyper::meet(Point At, Environment &E) {
  size_t Limit = C.W.Options.Budget.Disjuncts / InnerShare;
  // Past the budget no fact is kept, and no integer grows more than once.
  if (Result.Steps > StepLimit) {
    Limit = 1;
    E.Facts.clear();
    for (Variable &V : E.Variables)
      if (V.Is.Targets == NoTargets && !C.L.single(V.Is))
        V.Is.Ints = AllInts;
  }
  if (std::optional<size_t> Changed =
          addDisjunct(C.L, Result.Meetings[At], E, Limit, In))
    Jobs.insert({Graph.rank(At.Block), At.Index, *Changed});
}

void BodyTyper::arrive(Point At, Environment &&E) {
  dropDeadRegisters(C, E, At);
  if (isMeeting(At))
    meet(At, E);
  else
    Walks.emplace_back(At, std::move(E));
}

void BodyTyper::walk(Point At, Environment E) {
  const Block &B = F.Blocks[At.Block.Index];
  Successors Next{.HasHandler = bool(B.Handler)};
  auto Raise = [&] {
    for (Environment &Thrown : Next.Thrown)
      arrive({B.Handler}, std::move(Thrown));
    Next.Thrown.clear();
  };
  while (At.Index != B.Instrs.size()) {
    ++Result.Steps;
    bool GoesOn = step(C, E, B.Instrs[At.Index++], Next);
    Raise();
    if (Next.Returned.size() > 1 && !isMeeting(At))
      addMeeting(At);
    if (isMeeting(At)) {
      if (GoesOn)
        arrive(At, std::move(E));
      for (Environment &Returned : Next.Returned)
        arrive(At, std::move(Returned));
      return;
    }
    if (!GoesOn && Next.Returned.empty())
      return;
    if (!GoesOn)
      E = std::move(Next.Returned.front());
    Next.Returned.clear();
    Walked[At.Block.Index] = std::max(Walked[At.Block.Index], At.Index);
  }
  ++Result.Steps;
  leave(C, std::move(E), B.End, Next,
        [&](BlockId To, Environment &&Part) { arrive({To}, std::move(Part)); });
  Raise();
}

TypedBody BodyTyper::run() && {
  while (NeedsEntry || !Walks.empty() || !Jobs.empty()) {
    if (!Walks.empty()) {
      auto [At, E] = std::move(Walks.back());
      Walks.pop_back();
      walk(At, std::move(E));
    } else if (std::exchange(NeedsEntry, false)) {
      Origin.reset();
      arrive({BlockId(0)}, entryEnvironment(C));
    } else {
      auto [Rank, Index, Disjunct] = Jobs.extract(Jobs.begin()).value();
      Point At{Graph.blockAt(Rank), Index};
      Origin = At;
      walk(At, Result.Meetings[At][Disjunct]);
    }
  }
  return std::move(Result);
}

TypedBody typeBody(Context &C) { return BodyTyper(C).run(); }

} // namespace fjcheck::typing
