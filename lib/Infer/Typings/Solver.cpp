//===- Solver.cpp - The fixed point over a program ------------------------===//

#include "Infer/Typings/Solver.h"
#include "Infer/Rules/Dump.h"
#include "Infer/Rules/UnseenCode.h"
#include "Infer/Rules/Values.h"
#include "Infer/Typings/Body.h"
#include "Infer/Typings/Summary.h"
#include "Support/CrashNote.h"
#include "Support/Debug.h"
#include "llvm/Support/SaveAndRestore.h"
#include "llvm/Support/TimeProfiler.h"
#include <deque>
#include <set>

#define DEBUG_TYPE "fjcheck-typings"

using namespace llvm;

namespace fjcheck::typing {

/// Once a function's arrows have changed this often, they only grow.
static constexpr unsigned MaxRevisions = 16;
/// The functions in which one site may fail before it is given up.
static constexpr unsigned MaxFailures = 2;

namespace {
/// A body, or a call of its function by unseen code.
struct Task {
  FunctionId Function;
  bool IsEntry = false;

  unsigned index() const { return Function.Index * 2 + IsEntry; }
  static Task at(unsigned Index) {
    return {FunctionId(Index / 2), Index % 2 != 0};
  }
};

/// What the latest run of a task found, and what its runs have depended on.
struct Record {
  std::vector<Failure> Failures;
  SmallVector<std::pair<const Instr *, Variable>, 0> Operands;
  /// Before they were made general; kept once they may only grow.
  std::unique_ptr<Arrows> Gathered;
  unsigned Revisions = 0;
  uint64_t Steps = 0;
  SmallDenseSet<TargetsId, 4> Viewed;
  /// The tasks that apply this function's arrows.
  SmallVector<unsigned, 2> Callers;
  SmallVector<FunctionId, 2> Callees;
  SmallDenseSet<uint64_t, 2> Writes;
  bool CallsLibrary = false, CallsUnseen = false;
  bool LacksValue = false;
};

/// A task that depends on one column, and the owners for which it does.
struct Reader {
  unsigned Task = 0;
  TargetsId Owners = NoTargets;
};

class Solver {
public:
  explicit Solver(Solution &Found)
      : Found(Found), All(Found.All), W(All.W), Typing(All.Typing),
        L(Typing.Types), Records(2 * W.P.Functions.size()),
        Dirty(Records.size()) {
    Found.Callers.resize(W.P.Functions.size());
  }
  void solve();

private:
  class Run;

  void schedule(unsigned Index) { Dirty.set(Index); }
  void addEntry(FunctionId F);
  void run(Task T);
  void drain();
  void settle();
  void addUncalledConstructors();
  bool addUncalledOverriders();
  void collect();

  void changed(Column C, TargetId Owner);
  void expose(Column C);
  void show(FunctionId F, TargetsId Stages);
  void showToUnseen(bool IsLibrary, TargetsId Stages);
  void spreadStages();

  Solution &Found;
  Universe &All;
  World &W;
  ProgramTyping &Typing;
  Lattice &L;
  std::vector<Record> Records;
  /// The tasks, callees first.
  std::vector<unsigned> Order;
  BitVector Dirty;
  std::deque<Reader> AllReaders;
  /// Positions in AllReaders: by column, and by column and task.
  DenseMap<uint64_t, SmallVector<unsigned, 2>> Readers;
  DenseMap<std::pair<uint64_t, unsigned>, unsigned> Reads;
  DenseSet<std::pair<FunctionId, unsigned>> Calls;
  /// The functions that have more in view than their callees know of.
  SetVector<FunctionId> Showing;
  DenseMap<const Instr *, SmallDenseSet<FunctionId, 4>> FailsIn;
  unsigned Nesting = 0;
  /// No more values will come, so what still has none gets its declared type.
  bool IsSettled = false;
};

/// The ledger of one run of a task, which widens the typings.
class Solver::Run final : public Ledger {
public:
  Run(Solver &S, std::optional<Task> T) : S(S), T(T) {}

  void typeBody();

  void reads(Column C, TargetsId Owners) override {
    if (!T)
      return;
    if (C.key() != LastRead || !LastReader) {
      auto [It, IsNew] =
          S.Reads.try_emplace({C.key(), T->index()}, S.AllReaders.size());
      if (IsNew) {
        S.Readers[C.key()].push_back(It->second);
        S.AllReaders.push_back({T->index()});
      }
      LastRead = C.key();
      LastReader = &S.AllReaders[It->second];
    }
    LastReader->Owners = S.L.join(LastReader->Owners, Owners);
  }
  void views(TargetsId Objects) override { own().Viewed.insert(Objects); }
  bool goesOnWithoutValue() override {
    if (T)
      own().LacksValue = true;
    return S.IsSettled;
  }
  void stores(Column C, TargetId Owner, Type Value) override {
    if (T && Value.Targets != NoTargets)
      own().Writes.insert(C.key());
    if (S.Typing.Classes.allows(C, Owner, Value))
      return;
    S.Typing.Classes.add(C, Owner, Value);
    S.changed(C, Owner);
  }
  void exposes(Column C) override { S.expose(C); }
  void calls(FunctionId Callee, ArrayRef<Variable> Arguments,
             TargetsId Stages) override;
  void callsUnseen(bool IsLibrary, TargetsId Stages) override {
    (IsLibrary ? own().CallsLibrary : own().CallsUnseen) = true;
    S.showToUnseen(IsLibrary, S.L.join(Stages, S.Typing[T->Function].InView));
  }
  void shows(TargetsId Stages) override { S.show(T->Function, Stages); }
  void keeps(uint32_t Parameters) override { Gathered.Keeps |= Parameters; }
  void returns(Environment Arrow) override {
    addReturn(*Body, Gathered, Arrow);
  }
  bool defers(Write Store) override {
    return addWrite(*Body, Gathered, std::move(Store));
  }
  bool defers(Hazard Cast) override;
  bool wantsEveryWrite() const override { return S.W.Options.TypesEverything; }
  void arrives(const Instr &Cast, const Variable &Operand) override {
    own().Operands.emplace_back(&Cast, Operand);
  }
  void fails(Place Site, const Instr *At, const Variable &Operand) override;

private:
  Record &own() { return S.Records[T->index()]; }

  Solver &S;
  std::optional<Task> T;
  Context *Body = nullptr;
  Arrows Gathered;
  uint64_t LastRead = 0;
  Reader *LastReader = nullptr;
};
} // namespace

void Solver::Run::calls(FunctionId Callee, ArrayRef<Variable> Arguments,
                        TargetsId Stages) {
  FunctionTyping &Its = S.Typing[Callee];
  Task Typed{Callee};
  bool IsFirst = !std::exchange(Its.IsCalled, true);
  if (IsFirst) {
    Its.Parameters.assign(Arguments.begin(), Arguments.end());
    S.schedule(Typed.index());
  }
  for (auto [Param, Arg] : zip_equal(Its.Parameters, Arguments))
    if (!includes(S.L, Param, Arg)) {
      Param = join(S.L, Param, Arg);
      S.schedule(Typed.index());
    }
  S.show(Callee,
         T->IsEntry ? Stages : S.L.join(Stages, S.Typing[T->Function].InView));
  // Without its arrows, the caller could not get past the call.
  if (IsFirst && S.Nesting < S.W.Options.Budget.Nesting)
    S.run(Typed);
  if (!S.Calls.insert({Callee, T->index()}).second)
    return;
  S.Records[Typed.index()].Callers.push_back(T->index());
  if (!T->IsEntry)
    own().Callees.push_back(Callee);
}

/// Callers cannot prove a site that has failed elsewhere, so it is taken no
/// further up than a search for a witness needs.
bool Solver::Run::defers(Hazard Cast) {
  auto It = S.FailsIn.find(Cast.Site.At);
  bool IsHopeless =
      !S.W.Options.TypesEverything && It != S.FailsIn.end() &&
      It->second.size() >= MaxFailures &&
      none_of(S.Typing[T->Function].Gives.Hazards,
              [&](const Hazard &Old) { return Old.Site.At == Cast.Site.At; });
  return !IsHopeless && addHazard(*Body, Gathered, std::move(Cast));
}

void Solver::Run::fails(Place Site, const Instr *At, const Variable &Operand) {
  for (Failure &Known : own().Failures)
    if (Known.Site.At == Site.At && Known.At.At == At) {
      Known.Operand = join(S.L, Known.Operand, Operand);
      return;
    }
  S.FailsIn[Site.At].insert(T->Function);
  own().Failures.push_back({Site, {T->Function, At}, Operand});
}

void Solver::Run::typeBody() {
  FunctionTyping &Its = S.Typing[T->Function];
  Context C(S.All, *this, T->Function, Its.InView);
  Body = &C;
  if (own().Gathered)
    Gathered = *own().Gathered;
  Gathered.Keeps = Its.Gives.Keeps;
  TypedBody Typed = typing::typeBody(C);
  S.W.Steps[T->Function.Index] += own().Steps = Typed.Steps;
  if (S.W.Options.verifies())
    Its.Meetings = std::move(Typed.Meetings);
  if (own().Revisions >= MaxRevisions)
    own().Gathered = std::make_unique<Arrows>(Gathered);
  Arrows General = mostGeneral(C, std::move(Gathered));
  if (areEquivalent(S.L, General, Its.Gives))
    return;
  Its.Gives = std::move(General);
  LLVM_DEBUG(dump(S.All, T->Function));
  ++own().Revisions;
  for (unsigned Caller : own().Callers)
    S.schedule(Caller);
}

void Solver::changed(Column C, TargetId Owner) {
  for (unsigned Position : Readers[C.key()])
    if (auto [Task, Owners] = AllReaders[Position];
        !Dirty.test(Task) && Typing.Classes.mayAffect(C, Owner, Owners))
      schedule(Task);
}

/// Whatever stores a pointer to a cell there also reads the column, and so will
/// expose that cell in turn.
void Solver::expose(Column C) {
  ClassTypings::Contents &In = Typing.Classes.Columns[C.key()];
  if (std::exchange(In.IsExposed, true))
    return;
  In.forgetLookups();
  for (unsigned Position : Readers[C.key()])
    schedule(AllReaders[Position].Task);
}

void Solver::show(FunctionId F, TargetsId Stages) {
  TargetsId Before = Typing[F].InView;
  TargetsId After = Typing[F].InView = L.join(Before, Stages);
  if (After == Before)
    return;
  Showing.insert(F);
  unsigned Body = Task{F}.index();
  if (!Dirty.test(Body) && any_of(Records[Body].Viewed, [&](TargetsId Objects) {
        return L.stagesOf(Objects, After) != L.stagesOf(Objects, Before);
      }))
    schedule(Body);
}

void Solver::showToUnseen(bool IsLibrary, TargetsId Stages) {
  TargetsId &InView =
      IsLibrary ? Typing.InViewOfLibrary : Typing.InViewOfUnseen;
  if (L.includes(InView, Stages))
    return;
  InView = L.join(InView, Stages);
  for (FunctionId F : W.P.Functions.ids())
    if (Typing[F].IsEntry && (W.isCallback(F) || (!IsLibrary && !W.Closed)))
      schedule(Task{F, /*IsEntry=*/true}.index());
}

/// What is in view of a function is in view of its callees, though it be of no
/// concern to the function's own body.
void Solver::spreadStages() {
  auto ByRank = [&](FunctionId A, FunctionId B) {
    return W.Calls.rank(A) < W.Calls.rank(B);
  };
  std::set<FunctionId, decltype(ByRank)> Queue(ByRank);
  while (!Showing.empty() || !Queue.empty()) {
    Queue.insert(Showing.begin(), Showing.end());
    Showing.clear();
    FunctionId F = Queue.extract(std::prev(Queue.end())).value();
    TargetsId InView = Typing[F].InView;
    for (FunctionId Callee : Records[Task{F}.index()].Callees)
      show(Callee, InView);
    if (Records[Task{F}.index()].CallsLibrary)
      showToUnseen(/*IsLibrary=*/true, InView);
    if (Records[Task{F}.index()].CallsUnseen)
      showToUnseen(/*IsLibrary=*/false, InView);
  }
}

void Solver::run(Task T) {
  CrashNote Note([&] { return W.P.qualifiedName(T.Function); });
  SaveAndRestore Nested(Nesting, Nesting + 1);
  Dirty.reset(T.index());
  Record &Own = Records[T.index()];
  Own.Failures.clear();
  Own.Operands.clear();
  Own.LacksValue = false;
  Run Claims(*this, T);
  if (T.IsEntry)
    typeEntry(All, Claims, T.Function);
  else
    Claims.typeBody();
}

/// Arguments go down the call graph and arrows go up, so the sweeps do both.
void Solver::drain() {
  constexpr uint64_t Costly = 512;
  uint64_t Affordable = Costly;
  for (bool GoesUp = true; Dirty.any(); GoesUp = !GoesUp) {
    // A costly body waits until the cheaper ones have no more news for it.
    bool HasRun = false;
    for (size_t Position : seq(Order.size()))
      if (unsigned Index =
              Order[GoesUp ? Position : Order.size() - 1 - Position];
          Dirty.test(Index) && Records[Index].Steps <= Affordable) {
        run(Task::at(Index));
        HasRun = true;
      }
    Affordable = HasRun ? Costly : Affordable * 8;
    spreadStages();
    if (Dirty.none()) {
      Run Claims(*this, std::nullopt);
      typeUnseenStores(All, Claims);
    }
  }
}

void Solver::addEntry(FunctionId F) {
  Typing[F].IsEntry = true;
  schedule(Task{F, /*IsEntry=*/true}.index());
}

/// A constructor that nothing calls still says what its objects start as.
void Solver::addUncalledConstructors() {
  for (ClassId C : W.P.Classes.ids())
    if ((All.Tracked.isCastFrom(C) || !W.P[C].InSystemHeader) &&
        W.isCreatable(C))
      for (FunctionId F : W.P[C].Constructors)
        if (W.P[F].hasBody() && !W.P[F].Guarded && W.callers(F).empty())
          addEntry(F);
}

/// An overrider that no receiver selects is not dead: it waits for a caller
/// that we do not see.
bool Solver::addUncalledOverriders() {
  bool Added = false;
  for (unsigned Index : reverse(Order)) {
    auto [F, IsEntry] = Task::at(Index);
    const Function &Fn = W.P[F];
    if (IsEntry || Typing[F].IsCalled || Typing[F].IsEntry || !Fn.hasBody() ||
        Fn.Guarded)
      continue;
    bool IsUsers = !Fn.Implicit && !Fn.InSystemHeader;
    if (IsUsers && (All.Tracked.isVirtual(F) || W.U[F].AddressTaken)) {
      addEntry(F);
      Added = true;
    }
  }
  return Added;
}

void Solver::collect() {
  for (auto [Index, Own] : enumerate(Records)) {
    if (auto [F, IsEntry] = Task::at(Index); !IsEntry) {
      for (FunctionId Callee : Own.Callees)
        Found.Callers[Callee.Index].push_back(F);
      for (uint64_t Key : Own.Writes)
        Found.Writers[Key].push_back(F);
    }
    for (const Failure &Fails : Own.Failures) {
      Typing.Unproved.insert(Fails.Site.At);
      Found.Failures[Fails.Site.At].push_back(Fails);
    }
    for (const auto &[Cast, Operand] : Own.Operands) {
      auto [It, IsNew] = Found.Operands.try_emplace(Cast, Operand);
      It->second = join(L, It->second, Operand);
    }
  }
}

void Solver::settle() {
  for (bool HasAllValues : {false, true}) {
    IsSettled = HasAllValues;
    for (auto [Index, Own] : enumerate(Records))
      if (IsSettled && Own.LacksValue)
        schedule(Index);
    Run Unseen(*this, std::nullopt);
    typeUnseenStores(All, Unseen);
    drain();
  }
}

void Solver::solve() {
  for (FunctionId F : W.P.Functions.ids())
    if (W.P[F].hasBody())
      for (bool IsEntry : {false, true})
        Order.push_back(Task{F, IsEntry}.index());
  sort(Order, [&](unsigned A, unsigned B) {
    return std::pair(W.Calls.rank(Task::at(A).Function), A) <
           std::pair(W.Calls.rank(Task::at(B).Function), B);
  });
  for (FunctionId F : W.P.Functions.ids())
    if (isStart(W, F))
      addEntry(F);
  addUncalledConstructors();
  settle();
  if (addUncalledOverriders())
    settle();
  collect();
}

std::unique_ptr<Solution> solve(World &W) {
  TimeTraceScope Scope("fjcheck typings");
  auto Found = std::make_unique<Solution>(W);
  Solver(*Found).solve();
  return Found;
}

} // namespace fjcheck::typing

#undef DEBUG_TYPE
