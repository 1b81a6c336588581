//===- Calls.cpp - The call of one function -------------------------------===//

#include "Infer/Rules/Calls.h"
#include "Infer/Rules/Arrows.h"
#include "Infer/Rules/Casts.h"
#include "Infer/Rules/Lifetimes.h"
#include "Infer/Rules/Narrowing.h"
#include "Infer/Rules/Operations.h"
#include "Infer/Rules/Reads.h"
#include "Infer/Rules/Values.h"
#include "Infer/Rules/Writes.h"

using namespace llvm;

namespace fjcheck::typing {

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
      // To make an enumeration of a greater number is undefined. One that is
      // seen to be made all the same is believed.
      if (Param.Limit && !hasFewValues(C.L, E[Arg].Is))
        if (Environment Part = E;
            assume(C, Part, Arg, {C.L.ints(IntSet(0, Param.Limit))}))
          E = std::move(Part);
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

void handOver(Context &C, Environment &E, ArrayRef<VarId> Args,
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

bool enter(Context &C, Environment &E, const Instr *At, const Case &To,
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

void forgetBuilt(Context &C, Environment &E, const Function &Callee,
                 ArrayRef<VarId> Args) {
  if (Callee.What == Function::Kind::Constructor && !Args.empty())
    forgetConstructed(C, E, Args[0], Callee.Owner);
  if (size_t Slot = Callee.hasThis();
      Callee.ResultInPlace && Slot < Args.size())
    if (ClassId Class = Callee.Params[Slot].Type.Class)
      (E[Args[Slot]].Flags & Variable::Created ? forgetLocally : forget)(
          C, E, C.Tracked.constructionOf(Class), {});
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
  auto Apply = [&](const Environment &Arrow, Environment After) {
    Application Use(C, Arrow, Args);
    if (!Use.match(After, At ? &At->Loc : nullptr))
      return false;
    size_t FirstNew = After.Variables.size();
    Forget(After);
    if (!Use.conclude(After))
      return false;
    VarId Result = Use.subject(0);
    if (Result && Does.isRepeatable()) {
      Result = sameAsBefore(C, After, Id, Args, Result, FirstNew);
      if (!Result)
        return false;
    }
    Leave(After, Result);
    return true;
  };
  const Environments &Returns = C.All.Typing[Id].Gives.Returns;
  bool MayNotEnd =
      C.W.Calls.isRecursive(Id) && any_of(Callee.Blocks, [](const Block &B) {
        return B.End.Kind == ExitKind::Return;
      });
  if (Returns.size() == 1 && !MayNotEnd) {
    Apply(Returns.front(), std::move(E));
    return;
  }
  bool HasReturned = false;
  for (const Environment &Arrow : Returns)
    HasReturned |= Apply(Arrow, E);
  // No cast is safe merely for coming after an endless recursion.
  if (MayNotEnd && !HasReturned && C.Claims.goesOnWithoutValue()) {
    Forget(E);
    Leave(E, {});
  }
}

} // namespace fjcheck::typing
