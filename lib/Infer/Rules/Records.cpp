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

/// Visits each key that has a row of its own, and gives what any key may have.
static Type forEachRow(Context &C, const Fact &F,
                       function_ref<void(int64_t, Type)> Visit) {
  Column Rows{Column::Keyed, F.Ref};
  C.Claims.reads(Rows);
  Type OfAnyKey = NullType;
  auto It = C.All.Typing.Classes.Columns.find(Rows.key());
  if (It == C.All.Typing.Classes.Columns.end())
    return OfAnyKey;
  for (const auto &[Row, Cell] : It->second.Cells)
    if (C.L[Row].Is == Target::Key)
      Visit(C.L[Row].Number, Cell.Own);
    else
      OfAnyKey = C.L.join(OfAnyKey, Cell.Own);
  return OfAnyKey;
}

Type valuesFor(Context &C, const Environment &E, const Fact &F) {
  Type Values;
  Type OfAnyKey = forEachRow(C, F, [&](int64_t Key, Type Row) {
    if (C.L[E[F.Of].Is.Ints].contains(Key))
      Values = C.L.join(Values, Row);
  });
  return C.L.join(Values, OfAnyKey);
}

Type keysFor(Context &C, const Environment &E, const Fact &F) {
  Type Value = E[F.Result].Is;
  SmallVector<IntSet::Interval> Allowing;
  Type OfAnyKey = forEachRow(C, F, [&](int64_t Key, Type Row) {
    if (!C.L.meet(Row, Value).isEmpty())
      Allowing.emplace_back(Key, Key);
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
  C.Claims.reads(Cells);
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
      return recall(C, E, {.Is = Fact::Field, .Ref = F.Index, .Of = Access.Of});
    };
    return tie(C, E, D, Known(Key), Known(Value));
  });
}

/// Whether \p V is an argument, or what one refers to, and not a constant.
static bool isPassedIn(Context &C, const Environment &E, VarId V) {
  return !C.L.single(E[V].Is) &&
         (V.Index < C.NumArguments || any_of(
                                          E.Facts,
                                          [&](const Fact &F) {
                                            return F.Result == V &&
                                                   F.Is == Fact::Content &&
                                                   F.Flags & Fact::AtEntry &&
                                                   F.Of.Index < C.NumArguments;
                                          }));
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
  if (Key && isPassedIn(C, E, Key) &&
      C.Claims.defers(
          Write{Fact::Keyed, D.Index, false, sources(C, E, {Key, Value})}))
    return;
  if (!Key || E[Key].Is.Targets != NoTargets ||
      !C.L[E[Key].Is.Ints].hasAtMost(MaxKeys))
    return C.Claims.stores(Rows, UnknownTarget, Stored);
  for (int64_t N : C.L[E[Key].Is.Ints].members())
    if (Environment Part = E; assume(C, Part, Key, C.L.constant(N)))
      C.Claims.stores(Rows, C.L.target({.Is = Target::Key, .Number = N}),
                      generalise(C, Part[Value].Is, Declared));
}

static void claimElement(Context &C, Environment &E, const Fact &Access) {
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

bool claimRecords(Context &C, Environment &E, const Fact &Access) {
  if (Access.Is == Fact::Content) {
    if (unpack(Access.Ref).Kind > Sort::Int)
      claimElement(C, E, Access);
    return true;
  }
  const Keys &Keyed = C.Tracked.Keyed;
  bool IsComplete = true;
  for (DependenceId D : Keyed.of(FieldId(Access.Ref))) {
    if (Keyed.closer(*C.At, D)) {
      IsComplete = false;
      continue;
    }
    bool IsKey = Keyed[D].Key.Index == Access.Ref;
    Fact Other{.Is = Fact::Field,
               .Ref = (IsKey ? Keyed[D].Value : Keyed[D].Key).Index,
               .Of = Access.Of};
    if (const Instr *First = Keyed.opener(*C.At, D)) {
      Other.Result = read(C, E, First->Args.back());
      if (all_of(Keyed.of(First->field()), [&](DependenceId Also) {
            return Keyed.closer(*First, Also) <= C.At;
          }))
        remember(C, E, Other);
    } else if (!(Other.Result = recall(C, E, Other))) {
      Other.Result = askOnce(C, E, Other);
    }
    if (Other.Result)
      claimKeyed(C, E, D, IsKey ? Access.Result : Other.Result,
                 IsKey ? Other.Result : Access.Result);
  }
  return IsComplete;
}

} // namespace fjcheck::typing
