//===- Executor.cpp - The root, bodies and blocks -------------------------===//

#include "Infer/Executor/Frame.h"
#include "Infer/States/Dump.h"
#include "Support/CrashNote.h"
#include "Support/Debug.h"
#include "llvm/Support/SaveAndRestore.h"

#define DEBUG_TYPE "fjcheck-states"

using namespace llvm;

namespace fjcheck {

Executor::Executor(World &W, const Plan &Asked)
    : W(W), Past(Asked.Root), Symbols(W), Mem(W, Symbols, Past), Asked(Asked),
      StepLimit(Asked.Steps) {
  if (Asked.ClientRegisters)
    return;
  CrashNote Note([&] { return W.P.qualifiedName(Asked.Root); });
  runRoot();
  W.Steps[Asked.Root.Index] += Steps;
}

States Executor::runForClient(State S, FunctionId F, ArrayRef<Value> Args,
                              SymId First) {
  CrashNote Note([&] { return W.P.qualifiedName(F); });
  Steps = 0;
  GaveUp = false;
  FirstArgument = First;
  TimesFollowed.clear();
  Readers.clear();
  Outcomes Out;
  runBody(std::move(S), F, nullptr, Args, Out);
  W.Steps[Asked.Root.Index] += Steps;
  return GaveUp ? States() : std::move(Out.Returned);
}

LLVM_DUMP_METHOD void Executor::dump(const State &S) {
  print(W.P, Symbols, S, dbgs());
}

ContextId Executor::context() const { return Top ? Top->Context : ContextId(); }

States Executor::runPrelude() {
  State Start;
  Start.Path = Paths.start();
  if (W.P[Asked.Root].What != Function::Kind::Main)
    return {Start};
  States All;
  std::vector<std::vector<FunctionId>> Orders = W.preludeOrders();
  for (const std::vector<FunctionId> &Order : Orders) {
    States Current{Start};
    if (Orders.size() > 1)
      Current.front().Path = Paths.fork(Start.Path, Question::Unknown, {});
    for (FunctionId Init : Order) {
      Outcomes Out;
      for (State &S : Current) {
        if (W.P[Init].What == Function::Kind::GlobalInit)
          runBody(std::move(S), Init, nullptr, {}, Out);
        else
          call(std::move(S), nullptr, Init, {}, Out);
      }
      Current = std::move(Out.Returned);
    }
    append_range(All, Current);
  }
  return All;
}

void Executor::bindParameters(State &S) {
  const Function &F = W.P[Asked.Root];
  bool IsMain = F.What == Function::Kind::Main;
  bool AreInputs =
      IsMain || (W.isEntry(Asked.Root) && W.callers(Asked.Root).empty());
  Parameters.clear();
  for (auto [I, Param] : llvm::enumerate(F.Params)) {
    Origin From{.Is = Origin::Parameter, .Index = static_cast<uint32_t>(I)};
    ValueType Type = Param.Type;
    Type.NonNull |= I == 0 && F.hasThis();
    if (I == 0 && F.What == Function::Kind::Constructor) {
      Origin Constructed{.Is = Origin::Created, .When = S.Path};
      Parameters.push_back(
          Value::pointer(Mem.allocate(S, F.Owner, Constructed)));
      ObjId This = Parameters.back().Obj;
      if (W.U[F.Owner].NamedEarly ||
          (!W.Closed && W.P[F.Owner].Link != Linkage::Internal)) {
        S.edit(This).Fresh = false;
        S.edit(This).Escaped = true;
      }
      Mem.begin(S, This, F.Owner, Constructed);
    } else if (Type.Kind == Sort::Int && AreInputs) {
      Parameters.push_back(
          Symbols.input(IsMain ? IntSet(0, INT32_MAX) : IntSet::of(Type)));
    } else {
      Parameters.push_back(Mem.unknown(S, Type, From));
    }
  }
}

void Executor::runRoot() {
  Outcomes Out;
  for (State &S : runPrelude()) {
    bindParameters(S);
    runBody(std::move(S), Asked.Root, nullptr, Parameters, Out);
  }
  Returned = std::move(Out.Returned);
}

Value Executor::read(State &S, RegId R) {
  const Value *V = R ? S.Registers.find(Top->Base + R.Index) : nullptr;
  return V && V->Is != Value::Undefined ? *V : Symbols.unknown(IntSet::all());
}

void Executor::write(State &S, RegId R, Value V) {
  if (R)
    S.Registers[Top->Base + R.Index] = V;
}

static void moveAll(States &From, States &To) {
  if (To.empty())
    return From.swap(To);
  std::move(From.begin(), From.end(), std::back_inserter(To));
  From.clear();
}

void Executor::runBody(State S, FunctionId F, const Instr *Call,
                       ArrayRef<Value> Args, Outcomes &Out) {
  bool IsRoot = !Top && F == Asked.Root && !Asked.ClientRegisters;
  Outcomes Own;
  Frame New{.Caller = Top,
            .Id = F,
            .Body = W.P[F],
            .Graph = W.graph(F),
            .Context = IsRoot ? ContextId() : Past.enter(context(), Call, F),
            .Base = Top ? Top->Base + Top->Body.NumRegisters
                        : Asked.ClientRegisters,
            .Out = Own,
            .Args = Args,
            .Path = S.Path,
            .Done = S.Done};
  SaveAndRestore InFrame(Top, &New);
  for (size_t I = 0; I != std::min(Args.size(), New.Body.Params.size()); ++I)
    write(S, RegId(I), Args[I]);
  // The root's parameters stay, for those who ask what became of them.
  if (IsRoot) {
    New.Base = Args.size();
    for (auto [I, Arg] : llvm::enumerate(Args))
      write(S, RegId(I), Arg);
  }
  New.Forward[0].push_back(std::move(S));

  while (!GaveUp && (!New.Forward.empty() || !New.Backward.empty())) {
    // A loop takes its next turn once nothing waits inside it.
    auto Inner = New.Backward.rbegin();
    bool GoesBack = Inner != New.Backward.rend() &&
                    (New.Forward.empty() ||
                     New.Forward.begin()->first >
                         New.Graph.loopEnd(New.Graph.blockAt(Inner->first)));
    auto Next = GoesBack ? New.Backward.extract(Inner->first)
                         : New.Forward.extract(New.Forward.begin());
    BlockId B = New.Graph.blockAt(Next.key());
    States Current = std::move(Next.mapped());
    if (New.Graph.isMeetingPoint(B) || GoesBack)
      merge(Current);
    if (GoesBack)
      Current = nextTurn(New.Loops[Next.key()], std::move(Current));
    else if (New.Graph.isLoopHead(B))
      New.Loops[Next.key()] = {.Entered = Current,
                               .ChoicesBefore = Paths.size(),
                               .Outside = Asked.Turns ? New.waiting() : 0};
    runBlock(B, std::move(Current));
  }

  if (New.Body.NoThrow)
    Own.Thrown.clear();
  for (auto [From, To] : {std::pair(&Own.Returned, &Out.Returned),
                          std::pair(&Own.Thrown, &Out.Thrown)}) {
    for (State &Left : *From)
      Left.Registers.eraseFrom(New.Base, [](uint32_t) { return true; });
    if (!IsRoot)
      merge(*From);
    moveAll(*From, *To);
  }
}

void Executor::runBlock(BlockId Id, States Current) {
  const Block &B = Top->Body.Blocks[Id.Index];
  Top->Current = Id;
  for (State &S : Current) {
    collectGarbage(S);
    assert(isWellFormed(S) && "a rule has broken a state");
    LLVM_DEBUG({
      dbgs() << W.P.qualifiedName(Top->Id) << " ^" << Id.Index << ", running "
             << W.P.qualifiedName(Asked.Root) << ":\n";
      dump(S);
    });
  }
  // Wrapping a call must not use up the budget.
  const FunctionUses &Use = W.U[Top->Id];
  bool IsFree = Top->Caller && Use.OnlyForwards && Use.Calls.size() == 1;
  States Forks;
  for (const Instr &I : B.Instrs) {
    Steps += IsFree ? 0 : Current.size();
    GaveUp |= Steps > StepLimit;
    if (GaveUp || Current.empty())
      return;
    erase_if(Current, [&](State &S) { return !step(S, I, Forks); });
    moveAll(Forks, Current);
    if (Current.size() > disjunctLimit())
      merge(Current);
  }
  Steps += IsFree ? 0 : Current.size();
  GaveUp |= Steps > StepLimit;
  for (State &S : Current)
    runExit(std::move(S), B.End);
}

void Executor::jump(State S, BlockId To) {
  const FlowGraph &Graph = Top->Graph;
  S.Registers.eraseFrom(Top->Base, [&](uint32_t R) {
    return !Graph.isLiveIn(To, RegId(R - Top->Base));
  });
  unsigned Rank = Graph.rank(To);
  (Rank <= Graph.rank(Top->Current) ? Top->Backward : Top->Forward)[Rank]
      .push_back(std::move(S));
}

void Executor::raise(State S) {
  if (BlockId Handler = Top->Body.Blocks[Top->Current.Index].Handler)
    jump(std::move(S), Handler);
  else if (Top->Caller)
    Top->Out.Thrown.push_back(std::move(S));
}

void Executor::runExit(State S, const Exit &End) {
  if (Asked.WatchExit)
    Asked.WatchExit(*this, S, End);
  switch (End.Kind) {
  case ExitKind::Jump:
    return jump(std::move(S), End.Targets[0]);
  case ExitKind::Branch: {
    ++S.Done.Tests;
    Value Condition = read(S, End.Value).truth();
    if (Condition.isConstant())
      return jump(std::move(S), End.Targets[Condition.isNull()]);
    return split(std::move(S), Condition, {~IntSet(0), IntSet(0)}, &End.Loc,
                 [&](size_t Side, State &&Next) {
                   noteBranch(Next, Condition, !Side, End.Loc);
                   separateTags(std::move(Next), Condition, &End.Loc,
                                [&](State &&Part) {
                                  jump(std::move(Part), End.Targets[Side]);
                                });
                 });
  }
  case ExitKind::Switch:
    ++S.Done.Tests;
    return runSwitch(std::move(S), End);
  case ExitKind::Return:
    S.Result = End.Value ? read(S, End.Value) : Value();
    return Top->Out.Returned.push_back(std::move(S));
  case ExitKind::Throw:
    if (End.Value)
      S.Exception = read(S, End.Value);
    return raise(std::move(S));
  case ExitKind::Halt:
    return Paths.condemn(S.Path);
  }
}

void Executor::runSwitch(State S, const Exit &End) {
  std::vector<SwitchArm> Arms = armsOf(End);
  std::vector<IntSet> Cases;
  SmallVector<const Location *> Guards;
  for (SwitchArm &Arm : Arms) {
    Cases.push_back(std::move(Arm.Values));
    Guards.push_back(Arm.Label);
  }
  Value V = read(S, End.Value).truth();
  split(std::move(S), V, Cases, Guards, [&](size_t I, State &&Next) {
    BlockId Target = Arms[I].Target;
    noteLabels(Next, V, End, Target, *Guards[I]);
    jump(std::move(Next), Target);
  });
}

Question Executor::classify(const State &Before, SymId Tested,
                            const State &After) const {
  const Symbol &Sym = Symbols[Tested];
  // What an entry point's parameters mean to its callees may be a convention.
  if (Sym.IsFree &&
      (!context() || W.P[Asked.Root].What == Function::Kind::Main ||
       Parameters.empty()))
    return Question::Input;
  const Symbol &Root = Sym.Root ? Symbols[Sym.Root] : Sym;
  if (Root.Tag && Before.find(Root.About) &&
      Before[Root.About].Type.Classes != After[Root.About].Type.Classes)
    return Question::Class;
  if (const Object *About = Root.Tag ? Before.find(Root.About) : nullptr;
      About && Past[About->Type.From].Is == Origin::Parameter)
    return Question::Argument;
  return Root.IsPresence && !Root.IsUnmodelled ? Question::Null
                                               : Question::Unknown;
}

void Executor::split(State S, Value V, ArrayRef<IntSet> Cases,
                     ArrayRef<const Location *> Guards, Continuation Next) {
  IntSet Range = Symbols.range(S, V);
  SmallVector<Branch, 2> Parts;
  for (auto [I, Case] : llvm::enumerate(Cases)) {
    if (!Range.intersects(Case))
      continue;
    if (Case.includes(Range))
      return Next(I, std::move(S));
    if (!Symbols.assume(Parts.emplace_back(I, S).second, V, Case,
                        Guards[std::min(I, Guards.size() - 1)]))
      Parts.pop_back();
  }
  if (Parts.size() > 1) {
    Question Asks = classify(S, V.Sym, Parts.front().second);
    for (auto &[I, Part] : Parts) {
      Part.Path = Paths.fork(S.Path, Asks, context(), V.Sym, Range & Cases[I]);
      Part.Done.TestsAtFork = Part.Done.Tests;
    }
    if (Symbols.isUnmodelled(V))
      Paths.blame(S.Path);
    noteAfterthought(S, V, Parts, Guards.back());
  }
  for (auto &[I, Part] : Parts)
    Next(I, std::move(Part));
}

bool Executor::enumerate(State &S, Value V, uint64_t Limit,
                         const Location *Guard,
                         function_ref<void(int64_t, State &&)> Next) {
  IntSet Range = Symbols.range(S, V);
  if (!Range.hasAtMost(Limit))
    return false;
  SmallVector<IntSet> Cases;
  for (int64_t N : Range.members())
    Cases.emplace_back(N);
  split(std::move(S), V, Cases, Guard,
        [&](size_t I, State &&Part) { Next(Cases[I].min(), std::move(Part)); });
  return true;
}

/// Ranges cannot say how two tags compare, but one disjunct a value can.
void Executor::separateTags(State S, Value Condition, const Location *Guard,
                            function_ref<void(State &&)> Next) {
  const Symbol *Test = nullptr;
  bool Truth = false;
  auto IsTag = [&](Value V) {
    return V.Sym && Symbols[V.Sym].Tag && W.tagTable(*Symbols[V.Sym].Tag);
  };
  Symbols.visit(Condition.Sym, [&](Value V) {
    const Symbol *Sym = V.Sym ? &Symbols[V.Sym] : nullptr;
    if (!Sym || !Sym->isExpression() || !isComparison(Sym->Op) ||
        !IsTag(Sym->Left) || !IsTag(Sym->Right))
      return;
    // That two of many tags differ says too little to pay for.
    std::optional<int64_t> Known = Symbols.range(S, V).single();
    if (Known && (*Known || Symbols.range(S, Sym->Left).hasAtMost(4))) {
      Test = Sym;
      Truth = *Known != 0;
    }
  });
  if (!Test ||
      !enumerate(
          S, Test->Left, disjunctLimit(), Guard, [&](int64_t N, State &&Part) {
            if (Symbols.assume(Part, Test->Right,
                               solveComparison(Test->Op, Truth,
                                               /*ForLeft=*/false, IntSet(N)),
                               Guard))
              Next(std::move(Part));
          }))
    Next(std::move(S));
}

} // namespace fjcheck

#undef DEBUG_TYPE
