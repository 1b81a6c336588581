//===- Parts.cpp - The targets of members and elements --------------------===//

#include "Infer/Rules/Parts.h"
#include "Infer/Rules/Narrowing.h"
#include "Infer/Rules/Operations.h"
#include "Infer/Rules/Values.h"

using namespace llvm;

namespace fjcheck::typing {

/// The most owners in the name of a part.
static constexpr unsigned MaxOwners = 3;
/// A part is named after its owner's class only if there are this few.
static constexpr size_t MaxOwnerClasses = 16;
/// The most numbered targets that one access gives.
static constexpr uint64_t MaxNumbered = 255;

static unsigned countOwners(const Lattice &L, TargetId T) {
  return T ? 1 + countOwners(L, L[T].Owner) : 0;
}

/// Whether \p T, or a whole of it, was allocated for another object.
static bool isAllocatedPart(const Lattice &L, TargetId T) {
  return T && ((L[T].Is == Target::Object && L[T].Site && L[T].Owner) ||
               isAllocatedPart(L, L[T].Owner));
}

/// What of \p Whole goes into the name of a part that \p Declarer declares.
static TargetId asOwner(Context &C, TargetId Whole, ClassId Declarer) {
  Lattice &L = C.L;
  if (L[Whole].Is != Target::Object && L[Whole].Is != Target::Array)
    return {};
  while (countOwners(L, Whole) > MaxOwners)
    Whole = L.general(Whole);
  if (L[Whole].Is == Target::Array || L.general(Whole))
    return Whole;
  size_t Classes = Declarer ? C.W.H.descendants(Declarer).size() : 0;
  return Classes > 1 && Classes <= MaxOwnerClasses ? Whole : TargetId();
}

static TargetId allocationFor(Context &C, Target New, TargetId Whole) {
  // Else a recursive structure would have a name for each path into it.
  while (New.Is == Target::Object && isAllocatedPart(C.L, Whole))
    Whole = C.L.general(Whole);
  New.Owner = asOwner(C, Whole, {});
  return C.L.target(New);
}

static TargetId memberOf(Context &C, FieldId Id, TargetId Whole) {
  Lattice &L = C.L;
  const Field &Decl = C.P[Id];
  TargetId Owner = L[Whole].Is == Target::Object ? asOwner(C, Whole, Decl.Owner)
                                                 : TargetId();
  if (Decl.Holds == Field::Shape::Object)
    return C.Tracked.complete(Decl.Type.Class, {.Field = Id, .Owner = Owner});
  bool HasPointers = C.Tracked.tracks(Id) && Decl.Type.Kind != Sort::Int;
  if (Decl.Holds == Field::Shape::Array) {
    bool HasHolders = Decl.Type.NonNull && Decl.Type.Class &&
                      C.Tracked.hasNames(Decl.Type.Class);
    return HasPointers || HasHolders
               ? L.target({.Is = Target::Array, .Field = Id, .Owner = Owner})
               : UnknownTarget;
  }
  // The address of any global may serve as a tag.
  if (!Decl.Owner)
    return L.target({.Is = Target::Address, .Field = Id});
  if (!HasPointers)
    return UnknownTarget;
  return L.target(
      {.Is = Target::Address,
       .Field = Id,
       .Owner = L[Whole].Is == Target::Object ? Whole : UnknownTarget});
}

/// The objects of \p Class that a step from \p From may lead to.
static TargetsId elementsOf(Context &C, ClassId Class, TargetId From) {
  Lattice &L = C.L;
  const Target &T = L[From];
  bool IsElement = T.Is == Target::Object && T.Class == Class && T.Owner &&
                   !T.Field && !T.Site;
  TargetId Array = IsElement ? T.Owner : From;
  if (L[Array].Is != Target::Array || !C.Tracked.hasNames(Class))
    return C.Tracked.instances(Class);
  // Unseen code may hand the storage on to another container.
  C.Claims.reads(columnOf(L, Array), NoTargets);
  if (C.All.Typing.Classes.isExposed(columnOf(L, Array)))
    return C.Tracked.instances(Class);
  return L.only(C.Tracked.complete(Class, {.Owner = asOwner(C, Array, {})}));
}

/// The parts of \p Whole, whatever their index or key.
static TargetsId partsOf(Context &C, const Fact &F, TargetId Whole) {
  if (F.Is == Fact::Element)
    return elementsOf(C, ClassId(F.Ref), Whole);
  return C.L.only(F.Is == Fact::Member
                      ? memberOf(C, FieldId(F.Ref), Whole)
                      : allocationFor(C, C.L[TargetId(F.Ref)], Whole));
}

static TargetsId partsOf(Context &C, const Fact &F, TargetsId Wholes) {
  auto Compute = [&] {
    SmallVector<TargetId> Parts;
    for (TargetId Whole : C.L[Wholes == NoTargets ? OnlyUnknown : Wholes])
      append_range(Parts, C.L[partsOf(C, F, Whole)]);
    return C.L.set(Parts);
  };
  if (F.Is == Fact::Element)
    return Compute();
  TargetsId &Known = C.All.Parts[{F.Is, F.Ref, Wholes}];
  return Known ? Known : Known = Compute();
}

/// Each of \p Parts that has a name, under each of \p Keys.
static TargetsId numbered(Context &C, TargetsId Parts, Type Keys) {
  Lattice &L = C.L;
  if (Keys.Targets != NoTargets || Keys.isEmpty() ||
      !L[Keys.Ints].hasAtMost(MaxNumbered / L[Parts].size()))
    return Parts;
  TargetsId &Known = C.All.Numbered[{Parts, Keys.Ints}];
  if (Known)
    return Known;
  SmallVector<TargetId> All;
  for (TargetId Id : L[Parts]) {
    Target Part = L[Id];
    if (!Part.Field && !Part.Owner) {
      All.push_back(Id);
      continue;
    }
    for (int64_t N : L[Keys.Ints].members()) {
      Part.Keys = L.constant(N).Ints;
      All.push_back(L.target(Part));
    }
  }
  return Known = L.set(All);
}

static bool isScalarStep(const Fact &F) {
  return F.Is == Fact::Element && !ClassId(F.Ref);
}

static Type scalarsFrom(Context &C, Type From) {
  TargetsId Arrays =
      C.L.filter(cellsAmong(C.All, From.Targets),
                 [&](TargetId T) { return C.L[T].Is == Target::Array; });
  // Null may have nothing added to it.
  return Arrays == From.Targets && !mayBeAtom(From)
             ? From
             : Type{AllInts, C.L.join(Arrays, OnlyUnknown)};
}

Type partsOf(Context &C, const Environment &E, const Fact &F) {
  Type Whole = F.Of ? E[F.Of].Is : UnknownType;
  if (isScalarStep(F))
    return scalarsFrom(C, Whole);
  if (F.Is == Fact::Element && mayBeAtom(Whole))
    Whole.Targets = C.L.join(Whole.Targets, OnlyUnknown);
  TargetsId Parts = partsOf(C, F, Whole.Targets);
  if (F.With && (F.Is == Fact::Member || isTable(C, E, F.Of)))
    Parts = numbered(C, Parts, E[F.With].Is);
  if (F.Is == Fact::Element)
    return {C.L.meet(Whole.Ints, OnlyZero), Parts};
  bool IsObject =
      F.Is == Fact::Member && C.P[FieldId(F.Ref)].Holds == Field::Shape::Object;
  return {Parts == OnlyUnknown && !IsObject ? NotZero : NoInts, Parts};
}

Type wholesOf(Context &C, const Environment &E, const Fact &F) {
  Type Whole = E[F.Of].Is;
  TargetsId Parts = E[F.Result].Is.Targets;
  if (Parts == NoTargets || Parts == F.Anyway.Targets)
    return Whole;
  // A step stays in its array.
  if (isScalarStep(F))
    return F.Anyway == Whole ? Type{AllInts, Parts} : Whole;
  return {AllInts, C.L.filter(Whole.Targets, [&](TargetId T) {
            return C.L.meet(partsOf(C, F, T), Parts) != NoTargets;
          })};
}

Type keysOfParts(Context &C, const Environment &E, const Fact &F) {
  Type Any = E[F.With].Is;
  TargetsId Parts = E[F.Result].Is.Targets;
  if (isScalarStep(F) || Parts == NoTargets || Any.Targets != NoTargets ||
      (F.Is == Fact::Element && !isTable(C, E, F.Of)))
    return Any;
  SmallVector<IntSet::Interval> Keys;
  for (TargetId T : C.L[Parts]) {
    if (!C.L[T].Keys)
      return Any;
    append_range(Keys, C.L[C.L[T].Keys].intervals());
  }
  return {C.L.ints(IntSet::of(Keys))};
}

bool isTable(Context &C, const Environment &E, VarId V) {
  return cellsAmong(C.All, E[V].Is.Targets) != NoTargets &&
         any_of(E.Facts, [&](const Fact &F) {
           return F.Is == Fact::Member && F.Result == V &&
                  C.P[FieldId(F.Ref)].Holds == Field::Shape::Array;
         });
}

const Fact *elementOfTable(Context &C, const Environment &E, VarId V,
                           ClassId Class) {
  auto It = find_if(E.Facts, [&](const Fact &F) {
    return F.Is == Fact::Element && F.Result == V && F.Ref == Class.Index &&
           isTable(C, E, F.Of);
  });
  return It == E.Facts.end() ? nullptr : &*It;
}

/// A counter is left as it is, or its type would grow turn by turn.
bool workOutIndex(Context &C, Environment &E, VarId Index) {
  auto IsTag = [&](VarId V) {
    return E.derives(V, [&](VarId Source) {
      return any_of(E.Facts, [&](const Fact &F) {
        return F.Result == Source && !F.isPure() && F.Flags & Fact::Linked;
      });
    });
  };
  return assume(C, E, Index, workOut(C, E, Index, IsTag));
}

} // namespace fjcheck::typing
