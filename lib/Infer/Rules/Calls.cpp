//===- Calls.cpp - The rules for calls ------------------------------------===//

#include "Infer/Rules/Calls.h"
#include "Infer/Program/Atom.h"
#include "Infer/Rules/Arrows.h"
#include "Infer/Rules/Casts.h"
#include "Infer/Rules/Dispatch.h"
#include "Infer/Rules/Lifetimes.h"
#include "Infer/Rules/Narrowing.h"
#include "Infer/Rules/Reads.h"
#include "Infer/Rules/Values.h"
#include "Infer/Rules/Writes.h"

using namespace llvm;

namespace fjcheck::typing {

using Case = Overriders::Case;

static bool changesStage(const Function &F) {
  return F.What == Function::Kind::Constructor ||
         F.What == Function::Kind::Destructor;
}

/// Makes \p Args fit the parameters. Unless \p IsCertain that the callee is the
/// one, an object of another class shows that it is not.
static bool bindArguments(Context &C, Environment &E, const Function &Callee,
                          Arguments &Args, bool IsCertain) {
  while (Args.size() > Callee.Params.size())
    letOut(C, E, Args.pop_back_val());
  while (Args.size() < Callee.Params.size())
    Args.push_back(E.add({UnknownType}));
  for (auto [Arg, Param] : zip_equal(Args, Callee.Params)) {
    ValueType Declared = Param.Type;
    if (Declared.Kind != Sort::Object || !Declared.Class) {
      if (Type Is = E[Arg].Is; conform(C, Is, Declared) != Is)
        keep(C, E, Arg);
      if (Declared.Kind == Sort::Int && E[Arg].Is.Targets != NoTargets)
        Arg = E.add({C.Tracked.declared(Declared)});
      continue;
    }
    Arg = asObject(C, E, Arg, Declared.Class);
    Type Is = E[Arg].Is;
    if (conform(C, Is, Declared).Targets != NoTargets ||
        (Is == NullType && !Declared.NonNull))
      continue;
    if (IsCertain && C.Claims.goesOnWithoutValue())
      Arg = fresh(C, E, C.Tracked.declared(Declared));
    else if (Is.Ints == NoInts || Declared.NonNull)
      return false;
  }
  return true;
}

static void claimArguments(Context &C, Environment &E, const Case &To,
                           ArrayRef<VarId> Args) {
  const Function &Callee = C.P[To.Callee];
  bool HasOwnStage = changesStage(Callee) && !Args.empty();
  if (HasOwnStage && is_contained(Args.drop_front(), Args[0]))
    keep(C, E, Args[0]);
  SmallVector<Variable, 4> Passed;
  for (auto [Index, Arg] : enumerate(Args)) {
    ValueType Declared = Callee.Params[Index].Type;
    bool IsOwn = Index == 0 && HasOwnStage;
    // Only of a half-built argument does a callee say whether it keeps it.
    if (!IsOwn && E[Arg].Stages == NoTargets)
      keep(C, E, Arg);
    Variable Own = E[Arg];
    if (Index == 0 && To.Receivers) {
      Own.Is.Targets = To.Receivers;
      Own.Stages = To.Stages;
    }
    // An object may be an argument of its own base's constructor.
    if (HasOwnStage && !IsOwn && Own.Flags & Variable::Owned &&
        C.L.meet(Own.Is.Targets, E[Args[0]].Is.Targets) != NoTargets &&
        (Arg == Args[0] || !(E[Args[0]].Flags & Variable::Hidden))) {
      Own.Stages = C.L.join(Own.Stages, C.Tracked.allStages(Callee.Owner));
    }
    Type Is = Declared.Kind == Sort::Int ? C.Tracked.declared(Declared)
                                         : generalise(C, Own.Is, Declared);
    bool StaysHidden = IsOwn && Callee.What == Function::Kind::Constructor;
    Passed.push_back({.Is = Is,
                      .Stages = IsOwn ? NoTargets : Own.Stages,
                      .Flags = static_cast<uint8_t>(
                          Own.Flags & (StaysHidden ? Variable::Hidden : 0))});
  }
  C.Claims.calls(To.Callee, Passed,
                 stagesInView(C, E, HasOwnStage ? Args[0] : VarId()));
  uint32_t Keeps = C.All.Typing[To.Callee].Gives.Keeps;
  for (auto [Index, Arg] : enumerate(Args))
    if (Keeps & parameterBit(Index))
      keep(C, E, Arg);
  if (!HasOwnStage)
    return;
  if (Callee.What == Function::Kind::Destructor)
    keep(C, E, Args[0]);
  if (TargetsId Siblings = siblingStages(C, E, Args[0], Callee.Owner);
      Siblings != NoTargets)
    C.Claims.calls(To.Callee, Passed, Siblings);
}

/// Applies the arrows that hold whether or not the callee returns.
static void applyConditions(Context &C, const Environment &E, const Instr *At,
                            const Case &To, ArrayRef<VarId> Args) {
  auto Apply = [&](const Environment &When, auto Then) {
    Environment Part = E;
    Application Use(C, When, Args);
    if ((!To.Receivers || assume(C, Part, Args[0], {NoInts, To.Receivers})) &&
        Use.match(Part, nullptr) && Use.conclude(Part))
      Then(Part, Use);
  };
  const Arrows &Gives = C.All.Typing[To.Callee].Gives;
  for (const Hazard &Cast : Gives.Hazards)
    Apply(Cast.When, [&](Environment &Part, const Application &Use) {
      demand(C, Part, Cast.Site, At, Use.subject(0));
    });
  for (const Write &Store : Gives.Writes)
    Apply(Store.When, [&](Environment &Part, const Application &Use) {
      claimStore(C, Part,
                 {.Is = Store.Is,
                  .Ref = Store.Ref,
                  .Of = Use.subject(0),
                  .Result = Use.subject(1)},
                 Store.IsInterim);
    });
}

static void handOver(Context &C, Environment &E, ArrayRef<VarId> Args,
                     bool IsLibrary) {
  for (VarId Arg : Args)
    letOut(C, E, Arg);
  C.Claims.callsUnseen(IsLibrary, stagesInView(C, E));
}

static void callUnseen(Context &C, Environment &E, FunctionId Id,
                       ArrayRef<VarId> Args) {
  const Function &Callee = C.P[Id];
  handOver(C, E, Args, Callee.InSystemHeader);
  if (Callee.What != Function::Kind::Constructor || Args.empty())
    return;
  for (FieldId F : C.Tracked.tags(Callee.Owner))
    claimStore(C, E,
               {.Is = Fact::Field,
                .Ref = F.Index,
                .Of = Args[0],
                .Result = E.add({C.Tracked.declared(C.P[F].Type)})},
               E[Args[0]].Flags & Variable::Unfinished);
}

/// All of a call but its effects and its result; false if it cannot happen.
static bool enter(Context &C, Environment &E, const Instr *At, const Case &To,
                  Arguments &Args, bool IsCertain) {
  const Function &Callee = C.P[To.Callee];
  if (!C.W.isFinal(To.Callee)) {
    if (!Callee.Pure)
      callUnseen(C, E, To.Callee, Args);
    return true;
  }
  if (!bindArguments(C, E, Callee, Args, IsCertain))
    return false;
  claimArguments(C, E, To, Args);
  applyConditions(C, E, At, To, Args);
  return true;
}

/// A function's effects leave out the object that it is there to build.
static void forgetBuilt(Context &C, Environment &E, const Function &Callee,
                        ArrayRef<VarId> Args) {
  if (Callee.What == Function::Kind::Constructor && !Args.empty())
    forgetConstructed(C, E, Args[0], Callee.Owner);
  if (size_t Slot = Callee.hasThis();
      Callee.ResultInPlace && Slot < Args.size())
    if (ClassId Class = Callee.Params[Slot].Type.Class)
      (E[Args[Slot]].Flags & Variable::Created ? forgetLocally : forget)(
          C, E, C.Tracked.constructionOf(Class), {});
}

static bool isGetter(const Effects &Does) {
  return Does.writesNothing() && !Does.HasOpaque;
}

/// A getter gives the same result until something is written.
static VarId sameAsBefore(Context &C, Environment &E, FunctionId Callee,
                          ArrayRef<VarId> Args, VarId Result, size_t FirstNew) {
  if (!Result || Result.Index < FirstNew || Args.empty() || Args.size() > 2 ||
      E[Result].Is.Targets == NoTargets || E[Args[0]].Is.Targets == NoTargets)
    return Result;
  Fact Asked{.Is = Fact::Query,
             .Ref = Callee.Index,
             .Of = Args[0],
             .With = Args.size() == 2 ? Args[1] : VarId(),
             .Result = Result};
  if (VarId Known = recall(C, E, Asked))
    return assume(C, E, Known, E[Result].Is) ? Known : VarId();
  remember(C, E, Asked);
  return Result;
}

void call(Context &C, Environment E, const Instr *At, FunctionId Id,
          Arguments Args, Successors &Next,
          function_ref<void(Environment &&, VarId)> Return) {
  const Function &Callee = C.P[Id];
  if (!enter(C, E, At, {Id}, Args, /*IsCertain=*/true))
    return;
  const Effects &Does = C.W.Calls.effects(CallGraph::node(Id));
  auto Forget = [&](Environment &After) {
    forget(C, After, Does);
    forgetBuilt(C, After, Callee, Args);
  };
  auto Leave = [&](Environment &After, VarId Result) {
    if (Callee.What == Function::Kind::Constructor && !Args.empty())
      afterConstructor(C, After, Args[0], Callee.Owner);
    Return(std::move(After), Result);
  };
  if (Does.Throws && !Callee.NoThrow && Next.HasHandler)
    Forget(Next.Thrown.emplace_back(E));
  if (!C.W.isFinal(Id)) {
    Forget(E);
    return Leave(E, {});
  }
  const Environments &Returns = C.All.Typing[Id].Gives.Returns;
  bool HasReturned = false;
  bool MayNotEnd =
      C.W.Calls.isRecursive(Id) && any_of(Callee.Blocks, [](const Block &B) {
        return B.End.Kind == ExitKind::Return;
      });
  for (const Environment &Arrow : Returns) {
    Environment After =
        &Arrow == &Returns.back() && !MayNotEnd ? std::move(E) : E;
    Application Use(C, Arrow, Args);
    if (!Use.match(After, At ? &At->Loc : nullptr))
      continue;
    size_t FirstNew = After.Variables.size();
    Forget(After);
    if (!Use.conclude(After))
      continue;
    VarId Result = Use.subject(0);
    if (Result && isGetter(Does) &&
        !(Result = sameAsBefore(C, After, Id, Args, Result, FirstNew)))
      continue;
    HasReturned = true;
    Leave(After, Result);
  }
  // No cast is safe merely for coming after an endless recursion.
  if (MayNotEnd && !HasReturned && C.Claims.goesOnWithoutValue()) {
    Forget(E);
    Leave(E, {});
  }
}

namespace {
/// The typing of one instruction that calls.
class CallSite {
public:
  CallSite(Context &C, const Instr &I, Successors &Next)
      : C(C), I(I), Next(Next) {}

  void direct(Environment E, FunctionId Callee, Arguments Args);
  void send(Environment E, SelectorId Selector, Arguments Args);
  void invoke(Environment E, Arguments Args);
  /// One of \p Cases may run, and \p Does covers them all.
  void enterAny(Environment &E, ArrayRef<Case> Cases, const Arguments &Args,
                const Effects &Does);
  void finish(Environment &&E, VarId Result);

private:
  Context &C;
  const Instr &I;
  Successors &Next;
};
} // namespace

void CallSite::finish(Environment &&E, VarId Result) {
  if (I.Dest)
    assign(C, E, I.Dest,
           Result ? Result : fresh(C, E, C.Tracked.declared(I.Type)));
  Next.Returned.push_back(std::move(E));
}

void CallSite::direct(Environment E, FunctionId Callee, Arguments Args) {
  call(C, std::move(E), &I, Callee, std::move(Args), Next,
       [&](Environment &&After, VarId Result) {
         finish(std::move(After), Result);
       });
}

void CallSite::enterAny(Environment &E, ArrayRef<Case> Cases,
                        const Arguments &Args, const Effects &Does) {
  for (const Case &To : Cases) {
    Arguments Own = Args;
    size_t Before = E.Variables.size();
    enter(C, E, &I, To, Own, /*IsCertain=*/false);
    // The variables that fitted the arguments to this callee are in no fact.
    E.Variables.resize(Before);
  }
  forget(C, E, Does);
  if (const auto *InPlace = find_if(
          Cases, [&](const Case &To) { return C.P[To.Callee].ResultInPlace; });
      InPlace != Cases.end())
    for (const Case &To : I.Op == Opcode::Send ? ArrayRef(*InPlace) : Cases)
      forgetBuilt(C, E, C.P[To.Callee], Args);
  if (Does.Throws && !(I.Flags & Perhaps))
    Next.raise(E);
}

void CallSite::send(Environment E, SelectorId Selector, Arguments Args) {
  ClassId Owner = C.P[Selector].Owner;
  VarId Receiver = Args[0] = asObject(C, E, Args[0], Owner);
  // A hook may be sent to no object in particular.
  if (!Owner && mayBeAtom(C, E[Receiver].Is)) {
    letOut(C, E, Receiver);
    Receiver = Args[0] = E.add({UnknownType});
  }
  const Overriders *To = &overriders(C, E[Receiver], Selector);
  bool IsCertain = !(I.Flags & Perhaps) && Owner;
  if (IsCertain && To->Cases.empty() && !To->Incomplete) {
    if (!C.Claims.goesOnWithoutValue())
      return;
    // A pure virtual call has nowhere to go, whatever its receiver.
    if (!(E[Receiver].Flags & Variable::Unfinished))
      Receiver = Args[0] = fresh(C, E, {NoInts, C.Tracked.instances(Owner)});
    To = &overriders(C, E[Receiver], Selector);
  }
  if (IsCertain && !To->Incomplete && To->Cases.size() == 1)
    return direct(std::move(E), To->Cases.front().Callee, std::move(Args));

  // A question about an argument has an answer for each overrider.
  if (IsCertain && !To->Incomplete && !To->Cases.empty() && I.Dest &&
      Args.size() > 1 && To->Does->writesNothing() &&
      To->Cases.size() <= C.W.Options.Budget.Disjuncts) {
    for (const Case &One : To->Cases)
      if (Environment Part = E;
          assume(C, Part, Receiver, {NoInts, One.Receivers}, &I.Loc) &&
          assumeStages(C, Part, Receiver, One.Stages))
        direct(std::move(Part), One.Callee, Args);
    return;
  }

  if (To->Incomplete)
    handOver(C, E, Args, /*IsLibrary=*/!To->Does->CallsUnseen);
  enterAny(E, To->Cases, Args, *To->Does);
  if (!I.Dest || To->Cases.empty())
    return finish(std::move(E), {});
  Fact Asked{.Is = Fact::Answer, .Ref = Selector.Index, .Of = Receiver};
  bool IsRepeatable = Args.size() == 1 && isGetter(*To->Does);
  VarId Result = IsRepeatable ? ask(C, E, Asked) : askOnce(C, E, Asked);
  if (Result)
    finish(std::move(E), Result);
}

void CallSite::invoke(Environment E, Arguments Args) {
  VarId Pointer = Args.front();
  Args.erase(Args.begin());
  Type Is = E[Pointer].Is;
  if (Is == NullType && !C.Claims.goesOnWithoutValue())
    return;
  const IntSet &Atoms = C.L[C.L.meet(Is.Ints, NotZero)];
  auto IsCallable = [&](int64_t N) {
    return decode(Atom::Function, N) ||
           (decode(Atom::Selector, N) && !Args.empty());
  };
  constexpr uint64_t MaxAtoms = 512;
  if (Is.Targets == NoTargets && !Atoms.empty() && Atoms.hasAtMost(MaxAtoms) &&
      all_of(Atoms.members(), IsCallable)) {
    for (int64_t N : Atoms.members()) {
      Environment Part = E;
      if (!assume(C, Part, Pointer, C.L.constant(N), &I.Loc))
        continue;
      if (std::optional<uint32_t> F = decode(Atom::Function, N))
        direct(std::move(Part), FunctionId(*F), Args);
      else
        send(std::move(Part), SelectorId(static_cast<uint32_t>(N)), Args);
    }
    return;
  }
  CallGraph::Node Any = C.W.Calls.node(I);
  SmallVector<Case> Cases;
  for (FunctionId F : C.W.Calls.targets(Any))
    Cases.push_back({F});
  const Effects &Does = C.W.Calls.effects(Any);
  handOver(C, E, Args, /*IsLibrary=*/!Does.CallsUnseen);
  enterAny(E, Cases, Args, Does);
  finish(std::move(E), {});
}

void typeCall(Context &C, Environment E, const Instr &I, Successors &Next) {
  Arguments Args;
  for (RegId Arg : I.Args)
    Args.push_back(read(C, E, Arg));
  forget(C, E, C.W.ambientEffects());
  CallSite Site(C, I, Next);
  if (I.Op == Opcode::Call && I.Flags & Perhaps) {
    Site.enterAny(E, Case{I.function()}, Args,
                  C.W.Calls.effects(C.W.Calls.node(I)));
    return Site.finish(std::move(E), {});
  }
  if (I.Op == Opcode::Call)
    return Site.direct(std::move(E), I.function(), std::move(Args));
  if (Args.empty())
    return Site.finish(std::move(E), {});
  if (I.Op == Opcode::Send)
    return Site.send(std::move(E), I.selector(), std::move(Args));
  Site.invoke(std::move(E), std::move(Args));
}

void typeUnseen(Context &C, Environment &E, const Instr &I) {
  static const Effects OfLibrary{.CallsLibrary = true};
  static const Effects OfAnyone{.CallsUnseen = true, .CallsLibrary = true};
  Arguments Args;
  for (RegId Arg : I.Args)
    Args.push_back(read(C, E, Arg));
  handOver(C, E, Args, I.Imm == LibraryOnly);
  forget(C, E, I.Imm == LibraryOnly ? OfLibrary : OfAnyone);
}

} // namespace fjcheck::typing
