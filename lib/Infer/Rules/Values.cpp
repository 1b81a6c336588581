//===- Values.cpp - Values that come, go and change their sort ------------===//

#include "Infer/Rules/Values.h"
#include "Infer/Program/Atom.h"

using namespace llvm;

namespace fjcheck::typing {

VarId read(Context &C, Environment &E, RegId R) {
  VarId V = R ? E.held(C.NumArguments + R.Index) : VarId();
  return V ? V : E.add({UnknownType});
}

void assign(Context &C, Environment &E, RegId R, VarId V) {
  if (R)
    E.Registers[C.NumArguments + R.Index] = V;
}

TargetsId stagesInView(Context &C, const Environment &E, VarId Except) {
  TargetsId Stages = NoTargets;
  for (auto [Index, V] : enumerate(E.Variables))
    if ((V.Flags & (Variable::Owned | Variable::Hidden)) == Variable::Owned &&
        VarId(Index) != Except)
      Stages = C.L.join(Stages, V.Stages);
  return Stages;
}

VarId fresh(Context &C, Environment &E, Type Is) {
  if (Is.Targets == NoTargets || Is.Targets == OnlyUnknown)
    return E.add({Is});
  C.Claims.views(Is.Targets);
  return E.add(
      {Is, C.L.stagesOf(Is.Targets, C.L.join(C.InView, stagesInView(C, E)))});
}

bool mayBeAtom(Type T) { return T.Ints != NoInts && T.Ints != OnlyZero; }

bool areAllOf(const Lattice &L, TargetsId Targets, ClassId Class) {
  return Targets != NoTargets && all_of(L[Targets], [&](TargetId T) {
           return L[T].Is == Target::Object && L[T].Class == Class;
         });
}

TargetsId cellsAmong(Universe &All, TargetsId Targets) {
  if (Targets == NoTargets || Targets == OnlyUnknown)
    return NoTargets;
  Lattice &L = All.Typing.Types;
  TargetsId &Cells = All.Cells[Targets];
  if (!Cells)
    Cells = L.filter(Targets, [&](TargetId T) {
      return L[T].Is == Target::Array || L[T].Is == Target::Address;
    });
  return Cells;
}

Column columnOf(const Lattice &L, TargetId Cell) {
  if (L[Cell].Is == Target::Address)
    return {Column::Field, L[Cell].Field.Index};
  while (L.general(Cell))
    Cell = L.general(Cell);
  return {Column::Elements, Cell.Index};
}

void expose(Context &C, TargetsId Targets) {
  for (TargetId T : C.L[cellsAmong(C.All, Targets)])
    C.Claims.exposes(columnOf(C.L, T));
}

void keep(Context &C, Environment &E, VarId V) {
  Variable &Kept = E[V];
  Kept.Flags &= ~Variable::Hidden;
  bool IsOwned = Kept.Flags & Variable::Owned;
  if (Kept.Stages == NoTargets && !IsOwned)
    return;
  C.Claims.keeps(Kept.Parameters);
  if (!IsOwned)
    C.Claims.shows(Kept.Stages);
}

void letOut(Context &C, Environment &E, VarId V) {
  keep(C, E, V);
  expose(C, E[V].Is.Targets);
}

static TargetsId conformingTargets(Context &C, TargetsId Targets, ClassId To) {
  TargetsId &Known = C.All.Conforming[{Targets, To}];
  if (Known)
    return Known;
  SmallVector<TargetId, 32> Kept;
  bool MayBeAny = false;
  for (TargetId Id : C.L[Targets]) {
    const Target &T = C.L[Id];
    if (T.Class && T.Is <= Target::Object && C.W.H.derives(T.Class, To))
      Kept.push_back(Id);
    else
      MayBeAny |= T.Is != Target::Object;
  }
  return Known = C.L.join(C.L.set(Kept),
                          MayBeAny ? C.Tracked.instances(To) : NoTargets);
}

Type conform(Context &C, Type T, ValueType Declared) {
  if (Declared.Kind == Sort::Object && Declared.Class) {
    expose(C, T.Targets);
    TargetsId Targets =
        mayBeAtom(T) ? C.L.join(T.Targets, OnlyUnknown) : T.Targets;
    return {C.L.meet(T.Ints, OnlyZero),
            conformingTargets(C, Targets, Declared.Class)};
  }
  if (Declared.Kind == Sort::Int
          ? T.Targets == NoTargets
          : Declared.Kind != Sort::None && Declared.To != Pointee::Bytes)
    return T;
  expose(C, T.Targets);
  return C.Tracked.declared(Declared);
}

Type generalise(Context &C, Type T, ValueType Declared) {
  constexpr uint64_t MaxConstants = 512;
  T = conform(C, T, Declared);
  if (Declared.Kind == Sort::Object && Declared.Class) {
    if (!C.Tracked.tracks(Declared.Class))
      return C.Tracked.declared(Declared);
    return {Declared.NonNull ? NoInts : OnlyZero, T.Targets};
  }
  const IntSet &Values = C.L[T.Ints];
  if (Declared.Kind == Sort::Int)
    return Values.intervals().size() <= MaxConstants
               ? T
               : C.Tracked.declared(Declared);
  bool AreFew = Values.hasAtMost(MaxConstants) &&
                none_of(Values.intervals(), [](IntSet::Interval Part) {
                  return decode(Atom::Text, Part.first);
                });
  return {AreFew ? C.L.join(T.Ints, OnlyZero) : AllInts, T.Targets};
}

VarId asObject(Context &C, Environment &E, VarId V, ClassId Class) {
  Type Is = E[V].Is;
  if (!Class)
    return V;
  TargetsId Conforming = conformingTargets(C, Is.Targets, Class);
  if (!mayBeAtom(Is) && cellsAmong(C.All, Is.Targets) == NoTargets &&
      (C.L.includes(Is.Targets, Conforming) ||
       all_of(C.L[Is.Targets], [&](TargetId T) {
         return C.L[T].Is == Target::Subclass || C.L[T].Is == Target::Object;
       })))
    return V;
  keep(C, E, V);
  return fresh(C, E, conform(C, Is, ValueType::object(Class)));
}

bool dependsOnArgument(Context &C, const Environment &E, VarId V,
                       VarId Except) {
  // The arguments come first among the variables of any environment.
  return E.derives(V, [&](VarId Source) {
    return Source.Index < C.NumArguments && Source != Except &&
           (E[V].Flags & Variable::FromEntry ||
            C.L[C.Parameters[Source.Index].Is.Targets].size() != 1);
  });
}

} // namespace fjcheck::typing
