//===- Records.cpp - The rules for values that have a key -----------------===//

#include "Infer/Rules/Records.h"
#include "Infer/Rules/Arrows.h"
#include "Infer/Rules/Narrowing.h"
#include "Infer/Rules/Operations.h"
#include "Infer/Rules/Reads.h"
#include "Infer/Rules/Values.h"

using namespace llvm;

namespace fjcheck::typing {

/// The most keys that one store is split into.
static constexpr uint64_t MaxKeys = 256;

/// Visits the rows of some keys, and gives what any key may have.
static Type forEachRow(Context &C, const Fact &F,
                       function_ref<void(const Target &, Type)> Visit) {
  Column Rows{Column::Keyed, F.Ref};
  C.Claims.reads(Rows, OnlyUnknown);
  Type OfAnyKey = NullType;
  auto It = C.All.Typing.Classes.Columns.find(Rows.key());
  if (It == C.All.Typing.Classes.Columns.end())
    return OfAnyKey;
  for (const auto &[Row, Cell] : It->second.Cells)
    if (C.L[Row].Is == Target::Key)
      Visit(C.L[Row], Cell.Own);
    else
      OfAnyKey = C.L.join(OfAnyKey, Cell.Own);
  return OfAnyKey;
}

/// The global whose serial number \p Key is, if it is one.
static FieldId serialOf(const Environment &E, VarId Key) {
  auto It = find_if(E.Facts, [&](const Fact &F) {
    return F.Is == Fact::Serial && F.Result == Key;
  });
  return It == E.Facts.end() ? FieldId() : FieldId(It->Ref);
}

Type valuesFor(Context &C, const Environment &E, const Fact &F) {
  const Serials &Numbers = C.Tracked.Numbers;
  FieldId Own = serialOf(E, F.Of);
  Type Values;
  Type OfAnyKey = forEachRow(C, F, [&](const Target &Row, Type Held) {
    bool IsSibling = Own && Row.Field && Row.Field != Own &&
                     Numbers.counterOf(Row.Field) == Numbers.counterOf(Own);
    if (!IsSibling && C.L[E[F.Of].Is.Ints].intersects(C.L[Row.Keys]))
      Values = C.L.join(Values, Held);
  });
  return C.L.join(Values, OfAnyKey);
}

Type keysFor(Context &C, const Environment &E, const Fact &F) {
  Type Value = E[F.Result].Is;
  SmallVector<IntSet::Interval> Allowing;
  Type OfAnyKey = forEachRow(C, F, [&](const Target &Row, Type Held) {
    if (!C.L.meet(Held, Value).isEmpty())
      append_range(Allowing, C.L[Row.Keys].intervals());
  });
  return C.L.meet(OfAnyKey, Value).isEmpty()
             ? Type{C.L.ints(IntSet::of(Allowing))}
             : E[F.Of].Is;
}

/// The array field that \p Address points into, and the index, if both are
/// known.
static std::pair<FieldId, VarId> positionOf(Context &C, Environment &E,
                                            VarId Address) {
  VarId Index;
  if (auto It = find_if(E.Facts,
                        [&](const Fact &F) {
                          return F.Is == Fact::Element && F.Result == Address &&
                                 !ClassId(F.Ref);
                        });
      It != E.Facts.end())
    std::tie(Address, Index) = std::pair(It->Of, It->With);
  auto It = find_if(E.Facts, [&](const Fact &F) {
    return F.Is == Fact::Member && F.Result == Address;
  });
  FieldId Array = It == E.Facts.end() ? FieldId() : FieldId(It->Ref);
  if (!Array || C.P[Array].Holds != Field::Shape::Array ||
      C.Tracked.Keyed.of(Array).empty())
    return {};
  return {Array, Index ? Index : E.add({NullType})};
}

static bool tie(Context &C, Environment &E, DependenceId D, VarId Key,
                VarId Value) {
  FieldId Held = C.Tracked.Keyed[D].Value;
  Column Cells{Column::Field, Held.Index};
  if (C.P[Held].Holds == Field::Shape::Array)
    Cells = columnOf(C.L, C.L.target({.Is = Target::Array, .Field = Held}));
  C.Claims.reads(Cells, NoTargets);
  if (!Key || !Value || E[Key].Is.Targets != NoTargets ||
      C.All.Typing.Classes.isExposed(Cells))
    return true;
  E.Facts.push_back({.Is = Fact::Keyed,
                     .Flags = Fact::Linked,
                     .Ref = D.Index,
                     .Of = Key,
                     .Result = Value});
  return propagate(C, E, Key);
}

bool tieToKey(Context &C, Environment &E, const Fact &Access) {
  if (Access.Is == Fact::Content) {
    // Nothing is known of an element that is read as another type.
    auto [Array, Index] = Access.Flags & Fact::Linked
                              ? positionOf(C, E, Access.Of)
                              : std::pair<FieldId, VarId>();
    return !Array || pack(C.P[Array].Type) != Access.Ref ||
           tie(C, E, C.Tracked.Keyed.of(Array).front(), Index, Access.Result);
  }
  if (Access.Is != Fact::Field)
    return true;
  return all_of(C.Tracked.Keyed.of(FieldId(Access.Ref)), [&](DependenceId D) {
    auto [Key, Value] = C.Tracked.Keyed[D];
    auto Known = [&](FieldId F) {
      const Fact *Held = findCurrent(
          C, E, {.Is = Fact::Field, .Ref = F.Index, .Of = Access.Of});
      return Held && !(Held->Flags & Fact::Untied) ? Held->Result : VarId();
    };
    return tie(C, E, D, Known(Key), Known(Value));
  });
}

/// Whether callers know more of \p V: it is an argument, what one refers to, or
/// a field of one that is \p Own or is not tracked.
static bool isPassedIn(Context &C, const Environment &E, VarId V, FieldId Own) {
  if (C.L.single(E[V].Is))
    return false;
  return V.Index < C.NumArguments ||
         any_of(
             E.Facts,
             [&](const Fact &F) {
               if (F.Result != V || !F.Of)
                 return false;
               if (F.Is == Fact::Binary)
                 return isPassedIn(C, E, F.Of, Own);
               return F.Flags & Fact::AtEntry && F.Of.Index < C.NumArguments &&
                      (F.Is == Fact::Content ||
                       (F.Is == Fact::Field &&
                        (FieldId(F.Ref) == Own || !(F.Flags & Fact::Linked))));
             });
}

void claimKeyed(Context &C, Environment &E, DependenceId D, VarId Key,
                VarId Value) {
  if (E[Value].Is == NullType || any_of(E.Facts, [&](const Fact &F) {
        return F.Is == Fact::Keyed && F.Ref == D.Index && F.Of == Key &&
               F.Result == Value;
      }))
    return;
  Column Rows{Column::Keyed, D.Index};
  ValueType Declared = C.P[C.Tracked.Keyed[D].Value].Type;
  Type Stored = generalise(C, E[Value].Is, Declared);
  if (C.All.Typing.Classes.allows(Rows, UnknownTarget, Stored))
    return;
  auto [KeyField, ValueField] = C.Tracked.Keyed[D];
  bool IsForCallers =
      Key &&
      (isPassedIn(C, E, Key, KeyField) ||
       (Value.Index >= C.NumArguments && isPassedIn(C, E, Value, ValueField)));
  if (IsForCallers && C.Claims.defers(Write{Fact::Keyed, D.Index, false,
                                            sources(C, E, {Key, Value})}))
    return;
  if (!Key || E[Key].Is.Targets != NoTargets)
    return C.Claims.stores(Rows, UnknownTarget, Stored);

  IntsId Keys = E[Key].Is.Ints;
  auto Row = [&](IntsId Some) {
    return C.L.target(
        {.Is = Target::Key, .Field = serialOf(E, Key), .Keys = Some});
  };
  // An integer that may be anything has no row of its own.
  if (Keys == AllInts || (KeyField && !C.L[Keys].hasAtMost(MaxKeys) &&
                          Keys == C.Tracked.declared(C.P[KeyField].Type).Ints))
    return C.Claims.stores(Rows, UnknownTarget, Stored);
  if (!C.L[Keys].hasAtMost(MaxKeys) || serialOf(E, Key))
    return C.Claims.stores(Rows, Row(Keys), Stored);
  for (int64_t N : C.L[Keys].members())
    if (Environment Part = E; assume(C, Part, Key, C.L.constant(N)))
      C.Claims.stores(Rows, Row(C.L.constant(N).Ints),
                      generalise(C, Part[Value].Is, Declared));
}

void claimElement(Context &C, Environment &E, const Fact &Access) {
  if (unpack(Access.Ref).Kind <= Sort::Int)
    return;
  if (auto [Array, Index] = positionOf(C, E, Access.Of);
      Array && C.At->Op == Opcode::Store)
    return claimKeyed(C, E, C.Tracked.Keyed.of(Array).front(), Index,
                      Access.Result);
  for (TargetId T : C.L[cellsAmong(C.All, E[Access.Of].Is.Targets)])
    if (C.L[T].Field)
      for (DependenceId D : C.Tracked.Keyed.of(C.L[T].Field))
        if (!C.Tracked.Keyed[D].Key)
          claimKeyed(C, E, D, {}, Access.Result);
}

} // namespace fjcheck::typing
