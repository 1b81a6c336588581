//===- Lifetimes.cpp - Building and destroying objects --------------------===//

#include "Infer/Rules/Lifetimes.h"
#include "Infer/Rules/Reads.h"
#include "Infer/Rules/Updates.h"
#include "Infer/Rules/Values.h"
#include "Infer/Rules/Writes.h"

using namespace llvm;

namespace fjcheck::typing {

VarId allocate(Context &C, Environment &E, ClassId Class, const Instr *At) {
  if (!Class && At->Imm == HoldsNoPointers)
    return E.add({.Is = {NotZero, OnlyUnknown},
                  .Flags = Variable::Created | Variable::Hidden});
  TargetId New = Class ? C.Tracked.complete(Class, {.Site = At})
                       : C.L.target({.Is = Target::Array, .Site = At});
  // What a holder allocates is told apart as the holder is.
  const Function &F = C.P[C.Function];
  bool IsOwned = C.L[New].Site && F.hasThis() && F.Owner &&
                 C.Tracked.tellsApart(F.Owner) && !(At->Flags & OnStack);
  VarId Storage =
      IsOwned
          ? askOnce(C, E,
                    {.Is = Fact::Allocation, .Ref = New.Index, .Of = VarId(0)})
          : E.add({{NoInts, C.L.only(New)}});
  E[Storage].Stages = NoTargets;
  E[Storage].Flags |= Variable::Created | (Class ? Variable::Hidden : 0);
  return Storage;
}

/// Lets the other names of \p Object be at \p Stages too, and ends what they
/// said of its class. If \p IsNews, they may not know that it is half-built.
static void advance(Context &C, Environment &E, VarId Object, TargetsId Stages,
                    bool IsNews) {
  const Variable Own = E[Object];
  auto MayBeIt = [&](VarId V) {
    return V == Object ||
           (!((Own.Flags | E[V].Flags) & Variable::Hidden) &&
            (IsNews || E[V].Stages != NoTargets) &&
            C.L.meet(E[V].Is.Targets, Own.Is.Targets) != NoTargets);
  };
  for (Fact &F : E.Facts) {
    if (F.asksObject())
      F.Flags &= ~Fact::Current;
    if ((F.asksObject() || F.Is == Fact::Field) && F.Of && MayBeIt(F.Of))
      F.Flags &= ~Fact::Linked;
  }
  static const Effects OfStage{.Restages = true};
  if (!(Own.Flags & Variable::Hidden) && Stages != NoTargets)
    E.noteWritten(&OfStage);
  for (auto [Index, V] : enumerate(E.Variables))
    if (VarId(Index) != Object && MayBeIt(VarId(Index))) {
      V.Stages = C.L.join(V.Stages, C.L.stagesOf(V.Is.Targets, Stages));
      V.Flags &= ~Variable::Unfinished;
    }
}

static void setStage(Context &C, Variable &Object, ClassId Class) {
  Object.Stages = C.Tracked.stage(Class);
  Object.Flags &= ~Variable::Unfinished;
  Object.Flags |=
      Variable::Owned | (Object.Stages == NoTargets ? 0 : Variable::Unfinished);
}

void forgetConstructed(Context &C, Environment &E, VarId Object,
                       ClassId Class) {
  const Effects &Does = C.Tracked.constructionOf(Class);
  if (!(E[Object].Flags & Variable::Hidden))
    return (E[Object].Flags & Variable::Created ? forgetLocally
                                                : forget)(C, E, Does, {});
  forgetLocally(C, E, Does, [&](const Fact &F) {
    return F.Is == Fact::Field && F.Of != Object &&
           C.W.H.derives(Class, C.P[FieldId(F.Ref)].Owner);
  });
}

VarId begin(Context &C, Environment &E, VarId Storage, ClassId Class) {
  VarId Object = Storage;
  if (!areAllOf(C.L, E[Storage].Is.Targets, Class)) {
    letOut(C, E, Storage);
    Object = E.add({{NoInts, C.L.only(C.Tracked.complete(Class))}});
    for (auto [Register, V] : E.Registers)
      if (V == Storage && Register >= C.NumArguments)
        E.Registers[Register] = Object;
  }
  if (!(E[Object].Flags & Variable::Hidden))
    forgetConstructed(C, E, Object, Class);
  advance(C, E, Object, C.Tracked.stage(Class), /*IsNews=*/true);
  setStage(C, E[Object], Class);
  E[Object].Flags &= ~Variable::FromEntry;
  startRecords(C, E, Object, Class);
  return Object;
}

void become(Context &C, Environment &E, VarId Object, ClassId Class) {
  bool Builds = C.P[C.Function].What == Function::Kind::Constructor;
  advance(C, E, Object, C.Tracked.stage(Class), /*IsNews=*/!Builds);
  setStage(C, E[Object], Class);
}

void finish(Context &C, Environment &E, VarId Object) {
  SmallSetVector<FieldId, 4> Tags;
  for (TargetId T : C.L[E[Object].Is.Targets])
    if (C.L[T].Is == Target::Object)
      for (FieldId F : C.Tracked.tags(C.L[T].Class))
        Tags.insert(F);
  for (FieldId F : Tags) {
    Fact Last{.Is = Fact::Field, .Ref = F.Index, .Of = Object};
    if (E[Object].Flags & Variable::Unfinished &&
        (Last.Result = recall(C, E, Last))) {
      claimStore(C, E, Last, /*IsInterim=*/false);
      continue;
    }
    Column Interim{Column::InterimField, F.Index};
    C.Claims.reads(Interim, E[Object].Is.Targets);
    for (TargetId T : C.L[E[Object].Is.Targets])
      C.Claims.stores({Column::Field, F.Index}, T,
                      C.All.Typing.Classes.lookup(Interim, T));
  }
  advance(C, E, Object, NoTargets, /*IsNews=*/false);
  if (!(E[Object].Flags & Variable::Unfinished) &&
      E[Object].Stages != NoTargets)
    keep(C, E, Object);
  else
    E[Object].Stages = NoTargets;
  E[Object].Flags &=
      ~(Variable::Unfinished | Variable::Owned | Variable::Hidden);
  // Its other names are left with the stages that other objects may be at.
  TargetsId Others = C.L.join(C.InView, stagesInView(C, E));
  for (const Variable &Param : C.Parameters)
    Others = C.L.join(Others, Param.Stages);
  for (Variable &V : E.Variables)
    if (V.Stages != NoTargets && !(V.Flags & Variable::Owned)) {
      C.Claims.views(V.Is.Targets);
      V.Stages = C.L.meet(V.Stages, Others);
    }
}

void afterConstructor(Context &C, Environment &E, VarId Object, ClassId Class) {
  if (!(E[Object].Flags & Variable::Owned))
    return finish(C, E, Object);
  TargetsId Stage = C.Tracked.stage(Class);
  advance(C, E, Object, Stage, /*IsNews=*/false);
  E[Object].Stages = C.L.join(E[Object].Stages, Stage);
}

TargetsId siblingStages(Context &C, const Environment &E, VarId Object,
                        ClassId Class) {
  Hierarchy &H = C.W.H;
  TargetsId Result = NoTargets;
  if (!(E[Object].Flags & Variable::Owned) ||
      E[Object].Flags & Variable::Hidden)
    return Result;
  ClassId Whole = C.Function && Object == VarId(0) && C.P[C.Function].hasThis()
                      ? C.P[C.Function].Owner
                      : C.L[C.L[E[Object].Is.Targets].front()].Class;
  for (ClassId Base : Whole ? H.ancestors(Whole) : ArrayRef<ClassId>())
    if (!H.derives(Class, Base) && !H.derives(Base, Class))
      Result = C.L.join(Result, C.Tracked.stage(Base));
  return Result;
}

} // namespace fjcheck::typing
