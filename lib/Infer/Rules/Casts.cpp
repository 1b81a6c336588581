//===- Casts.cpp - The rules for casts and class tests --------------------===//

#include "Infer/Rules/Casts.h"
#include "Infer/Rules/Arrows.h"
#include "Infer/Rules/Narrowing.h"
#include "Infer/Rules/Values.h"

using namespace llvm;

namespace fjcheck::typing {

static bool isFromVoid(const Site &Where) {
  return !Where.From && Where.What == Site::Kind::Downcast;
}

/// Whether the `void *` to \p Id is the address of a \p To in it.
static bool pointsToBase(Lattice &L, Hierarchy &H, TargetId Id, ClassId To) {
  const Target &T = L[Id];
  const Target &Whole = T.Is == Target::Base ? L[T.Owner] : T;
  if (Whole.Is != Target::Object)
    return T.Is == Target::Base && T.Class == To;
  std::optional<int64_t> Needs =
      H.derives(Whole.Class, To) ? H.offset(Whole.Class, To) : std::nullopt;
  return Needs &&
         Needs == (T.Is == Target::Base ? H.offset(Whole.Class, T.Class)
                                        : std::optional<int64_t>(0));
}

bool passes(Universe &All, const Site &Where, TargetId Id) {
  Lattice &L = All.Typing.Types;
  Hierarchy &H = All.W.H;
  if (Where.Misaligned)
    return false;
  if (isFromVoid(Where))
    return pointsToBase(L, H, Id, Where.To);
  const Target &T = L[Id];
  if (T.Is != Target::Object && T.Is != Target::Subclass)
    return false;
  return H.derives(T.Class, Where.To) &&
         !(Where.From && (T.isVague() ? All.Tracked.isRepeated(Where.From)
                                      : H.repeats(T.Class, Where.From)));
}

static Type failing(Context &C, const Site &Where, Type Operand) {
  Hierarchy &H = C.W.H;
  // A `void *` outlives its object, and then points to the next one there.
  bool MayBeStale = isFromVoid(Where) &&
                    any_of(H.descendants(Where.To),
                           [&](ClassId Sub) { return C.W.U[Sub].Reused; });
  // An object that lacks the declared class has failed an earlier cast.
  TargetsId Possible = C.L.filter(Operand.Targets, [&](TargetId T) {
    return !Where.From || C.L[T].Is != Target::Object ||
           H.derives(C.L[T].Class, Where.From);
  });
  return {C.L.meet(Operand.Ints, NotZero),
          Possible == NoTargets ? Operand.Targets
                                : C.L.filter(Possible, [&](TargetId T) {
                                    return MayBeStale ||
                                           !passes(C.All, Where, T);
                                  })};
}

/// Whether some callers may keep the cast from failing.
static bool dependsOnCallers(Context &C, const Environment &E, VarId Operand) {
  if (dependsOnArgument(C, E, Operand))
    return true;
  return any_of(seq(C.NumArguments), [&](uint32_t Index) {
    Type Passed = C.Parameters[Index].Is;
    return Passed.Targets == NoTargets && E[VarId(Index)].Is != Passed;
  });
}

void demand(Context &C, const Environment &E, Place Cast, const Instr *At,
            VarId Operand) {
  Type Wrong = failing(C, *siteOf(C.P, Cast.Function, *Cast.At), E[Operand].Is);
  if (Wrong.isEmpty())
    return;
  Environment Fails = E;
  if (!assume(C, Fails, Operand, Wrong))
    return;
  if (!dependsOnCallers(C, Fails, Operand) ||
      !C.Claims.defers(Hazard{Cast, condition(C, Fails, Operand)}))
    C.Claims.fails(Cast, At, Fails[Operand]);
}

static void demandStages(Context &C, const Environment &E, const Instr &I,
                         const Site &Where, VarId Operand) {
  Variable HalfBuilt = E[Operand];
  HalfBuilt.Stages = C.L.filter(HalfBuilt.Stages, [&](TargetId Stage) {
    ClassId Class = C.L[Stage].Class;
    return !C.W.H.derives(Class, Where.To) &&
           (!Where.From || C.W.H.derives(Class, Where.From));
  });
  HalfBuilt.Flags |= Variable::Unfinished;
  if (HalfBuilt.Stages != NoTargets)
    C.Claims.fails({C.Function, &I}, &I, HalfBuilt);
}

/// The \p To at the address \p V, which may be a part of another object.
static VarId restore(Context &C, Environment &E, VarId V, ClassId To) {
  Type Is = E[V].Is;
  SmallVector<TargetId> Objects;
  bool MayBeAny = mayBeAtom(Is);
  for (TargetId T : C.L[Is.Targets]) {
    if (pointsToBase(C.L, C.W.H, T, To))
      Objects.push_back(C.L[T].Is == Target::Base ? C.L[T].Owner : T);
    else
      MayBeAny = true;
  }
  TargetsId Targets = C.L.set(Objects);
  if (Targets == Is.Targets && !MayBeAny)
    return V;
  letOut(C, E, V);
  return fresh(
      C, E,
      {C.L.meet(Is.Ints, OnlyZero),
       C.L.join(Targets, MayBeAny ? C.Tracked.instances(To) : NoTargets)});
}

VarId typeCast(Context &C, Environment &E, const Instr &I) {
  VarId V = read(C, E, I.arg(0));
  const Site *Where = siteOf(C.P, C.Function, I);
  if (!Where)
    return I.Type.Class ? restore(C, E, V, I.Type.Class) : V;
  V = asObject(C, E, V, Where->From);
  C.Claims.arrives(I, E[V]);
  demandStages(C, E, I, *Where, V);
  demand(C, E, {C.Function, &I}, &I, V);
  // The operand keeps its type, so no cast is safe for following a wrong one.
  return isFromVoid(*Where) ? restore(C, E, V, Where->To) : V;
}

VarId typeErase(Context &C, Environment &E, const Instr &I) {
  ClassId As = I.classRef();
  VarId V = asObject(C, E, read(C, E, I.arg(0)), As);
  Type Is = E[V].Is;
  if (!As) {
    letOut(C, E, V);
    return E.add({UnknownType});
  }
  TargetsId &Addresses = C.All.Erased[{Is.Targets, As}];
  if (!Addresses) {
    SmallVector<TargetId> All;
    for (TargetId T : C.L[Is.Targets]) {
      const Target &Whole = C.L[T];
      std::optional<int64_t> Offset =
          Whole.Is == Target::Object && C.W.H.derives(Whole.Class, As)
              ? C.W.H.offset(Whole.Class, As)
              : std::nullopt;
      All.push_back(
          Offset == 0 ? T
          : Offset || Whole.Is == Target::Subclass
              ? C.L.target({.Is = Target::Base, .Class = As, .Owner = T})
              : UnknownTarget);
    }
    Addresses = C.L.set(All);
  }
  if (Addresses == Is.Targets)
    return V;
  Variable Erased{{Is.Ints, Addresses}, E[V].Stages};
  keep(C, E, V);
  return E.add(Erased);
}

void typeDynamicCast(Context &C, Environment E, const Instr &I,
                     Successors &Next) {
  Hierarchy &H = C.W.H;
  Lattice &L = C.L;
  ClassId To = I.Type.Class;
  const Site *Where = siteOf(C.P, C.Function, I);
  VarId V =
      asObject(C, E, read(C, E, I.arg(0)), Where ? Where->From : ClassId());
  const Variable Operand = E[V];
  if (Where)
    C.Claims.arrives(I, Operand);
  auto Derives = [&](TargetId T) {
    return L[T].Is <= Target::Object && L[T].Class && H.derives(L[T].Class, To);
  };
  // An ambiguous target fails too, and so may a base that is not public.
  auto IsSure = [&](TargetId T) {
    return Derives(T) && !C.Tracked.isRepeated(To) &&
           all_of(L[T].isVague() ? H.descendants(L[T].Class)
                                 : H.only(L[T].Class),
                  [&](ClassId Whole) {
                    return none_of(H.ancestors(Whole), [&](ClassId Base) {
                      return H.hides(Whole, Base) &&
                             (Base == To || !Where || Base == Where->From);
                    });
                  });
  };
  TargetsId PassingStages = L.filter(Operand.Stages, Derives);
  TargetsId FailingStages = L.filter(Operand.Stages, std::not_fn(IsSure));
  bool MayBeFinished = !(Operand.Flags & Variable::Unfinished);

  SmallVector<TargetId> Passing;
  for (TargetId T : L[Operand.Is.Targets])
    if (L[T].Is == Target::Subclass && !Derives(T) && H.derives(To, L[T].Class))
      append_range(Passing, L[C.Tracked.instances(To)]);
    else if (L[T].Is != Target::Object || Derives(T))
      Passing.push_back(T);
  if (Environment Passes = E;
      assumeStages(C, Passes, V, PassingStages) &&
      assume(C, Passes, V, {NotZero, L.set(Passing)}, &I.Loc)) {
    VarId Result = V;
    if (Type Is = Passes[V].Is;
        mayBeAtom(Is) || !all_of(L[Is.Targets], Derives)) {
      keep(C, Passes, V);
      Result = fresh(C, Passes, conform(C, Is, ValueType::object(To)));
    }
    assign(C, Passes, I.Dest, Result);
    Next.Returned.push_back(std::move(Passes));
  }

  TargetsId Failing = L.filter(Operand.Is.Targets, [&](TargetId T) {
    return (MayBeFinished && !IsSure(T)) ||
           any_of(L[FailingStages], [&](TargetId Stage) {
             return L.mayDerive(T, L[Stage].Class);
           });
  });
  if (!assumeStages(C, E, V, FailingStages) ||
      !assume(C, E, V, {AllInts, Failing}, &I.Loc))
    return;
  if (Where && E[V].Is != NullType)
    C.Claims.fails({C.Function, &I}, &I, E[V]);
  assign(C, E, I.Dest, E.add({NullType}));
  Next.Returned.push_back(std::move(E));
}

/// What derives from the class that \p Model has now.
static TargetsId derivedFrom(Context &C, const Variable &Model) {
  TargetsId Below = mayBeAtom(Model.Is) ? AllTargets : NoTargets;
  for (TargetId Id : C.L[C.L.join(Model.Is.Targets, Model.Stages)]) {
    ClassId Class = C.L[Id].Is <= Target::Object ? C.L[Id].Class : ClassId();
    Below = C.L.join(Below, Class ? C.Tracked.instances(Class) : AllTargets);
  }
  return Below;
}

VarId promised(Context &C, Environment &E, const Instr &I, VarId V) {
  ClassId Class = I.Type.Class;
  if (!(I.Flags & Promised) || !Class)
    return V;
  V = asObject(C, E, V, Class);
  // An Opaque's operand is the argument whose class a type variable stands for.
  if (I.Op == Opcode::Opaque && I.arg(0)) {
    VarId Model = read(C, E, I.arg(0));
    if (Environment Kept = E;
        assume(C, Kept, V, {AllInts, derivedFrom(C, E[Model])}))
      E = std::move(Kept);
  }
  TargetsId Allowed =
      I.Flags & Exact ? C.L.only(C.Tracked.complete(Class))
                      : conform(C, E[V].Is, ValueType::object(Class)).Targets;
  // A promise that cannot be kept is for its own site to report.
  if (Environment Kept = E; C.L.meet(E[V].Is.Targets, Allowed) != NoTargets &&
                            assume(C, Kept, V, {AllInts, Allowed}))
    E = std::move(Kept);
  return V;
}

} // namespace fjcheck::typing
