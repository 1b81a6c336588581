//===- Narrowing.cpp - What a fact says of its variables ------------------===//

#include "Infer/Rules/Narrowing.h"
#include "Infer/Rules/Operations.h"
#include "Infer/Rules/Parts.h"
#include "Infer/Rules/Records.h"
#include "Infer/Rules/Values.h"

using namespace llvm;

namespace fjcheck::typing {

static Type lookup(Context &C, Column From, TargetsId Owners) {
  C.Claims.reads(From, Owners);
  return C.All.Typing.Classes.lookup(From, Owners);
}

static Type lookup(Context &C, Column From, TargetId Owner) {
  return lookup(C, From, C.L.only(Owner ? Owner : UnknownTarget));
}

static bool isAtOneOf(Lattice &L, TargetId T, TargetsId Stages) {
  return any_of(L[Stages],
                [&](TargetId Stage) { return L.mayDerive(T, L[Stage].Class); });
}

/// \p HalfBuilt are those of the owners that may be.
template <typename Owners>
static Type fieldOf(Context &C, FieldId F, Owners Of,
                    std::optional<Owners> HalfBuilt) {
  ValueType Declared = C.P[F].Type;
  Type Held = lookup(C, {Column::Field, F.Index}, Of);
  if (Declared.Kind == Sort::Int)
    return HalfBuilt ? C.L.join(Held, lookup(C, {Column::InterimField, F.Index},
                                             *HalfBuilt))
                     : Held;
  // Storage may start as zeros.
  return conform(C, Declared.NonNull ? Held : C.L.join(Held, NullType),
                 Declared);
}

static Type contentOf(Context &C, Type Address, ValueType Declared) {
  TargetsId Cells = cellsAmong(C.All, Address.Targets);
  Type Held = Address.Targets == NoTargets ? Type() : NullType;
  if (Cells != Address.Targets || mayBeAtom(Address))
    Held = UnknownType;
  for (TargetId T : C.L[Cells]) {
    const Target &Cell = C.L[T];
    bool IsTracked = !Cell.Field || (C.Tracked.tracks(Cell.Field) &&
                                     C.P[Cell.Field].Type.Kind != Sort::Int);
    Held = C.L.join(
        Held, IsTracked ? lookup(C, columnOf(C.L, T),
                                 Cell.Is == Target::Array ? T : Cell.Owner)
                        : UnknownType);
  }
  return conform(C, Held, Declared);
}

/// The result of an Answer or a Class fact, for a finished object or a stage.
static Type answerOf(Context &C, const Fact &F, TargetId T, bool IsStage) {
  if (C.L[T].Is != Target::Object)
    return F.Is == Fact::Class ? Type{AllInts} : UnknownType;
  if (F.Is == Fact::Class)
    return C.L.constant(C.L[T].Class.Index);
  return lookup(C, {IsStage ? Column::InterimAnswer : Column::Answer, F.Ref},
                T);
}

Type observe(Context &C, const Environment &E, const Fact &F) {
  const Variable Owner = F.Of ? E[F.Of] : Variable{UnknownType};
  TargetsId Targets = Owner.Is.Targets;
  switch (F.Is) {
  case Fact::Binary:
    return resultOf(C, Operation::unpack(F.Ref), Owner.Is, E[F.With].Is,
                    /*IsExact=*/true);
  case Fact::Serial:
    return {C.L.ints(C.Tracked.Numbers.range(FieldId(F.Ref)))};
  case Fact::Member:
  case Fact::Element:
  case Fact::Allocation:
    return partsOf(C, E, F);
  case Fact::Keyed:
    return valuesFor(C, E, F);
  case Fact::Field:
    if (Targets == NoTargets)
      return {};
    return fieldOf<TargetsId>(
        C, FieldId(F.Ref), Targets,
        Owner.Stages == NoTargets
            ? std::nullopt
            : std::optional(C.L.filter(Targets, [&](TargetId T) {
                return isAtOneOf(C.L, T, Owner.Stages);
              })));
  case Fact::Content:
    return contentOf(C, Owner.Is, unpack(F.Ref));
  case Fact::Answer:
  case Fact::Class: {
    Type Result;
    if (!(Owner.Flags & Variable::Unfinished) && F.Is == Fact::Answer)
      Result = lookup(C, {Column::Answer, F.Ref}, Targets);
    else if (!(Owner.Flags & Variable::Unfinished))
      for (TargetId T : C.L[Targets])
        Result = C.L.join(Result, answerOf(C, F, T, /*IsStage=*/false));
    for (TargetId Stage : C.L[Owner.Stages])
      Result = C.L.join(Result, answerOf(C, F, Stage, /*IsStage=*/true));
    return Result;
  }
  case Fact::Query:
    break;
  }
  llvm_unreachable("a query is never linked");
}

namespace {
class Narrower {
public:
  Narrower(Context &C, Environment &E, const Location *Guard)
      : C(C), L(C.L), E(E), Guard(Guard) {}

  bool narrow(VarId V, Type To);
  bool narrowStages(VarId V, TargetsId Stages);
  bool finish();

  SmallVector<VarId> Changed;

private:
  bool refine(Fact &F);
  void noteEquality(Fact &F);
  bool refineOperands(const Fact &F);
  bool refineOwner(const Fact &F);

  Context &C;
  Lattice &L;
  Environment &E;
  const Location *Guard;
};
} // namespace

bool Narrower::narrow(VarId V, Type To) {
  Variable &Own = E[V];
  Type Both = L.meet(Own.Is, To);
  if (Both == Own.Is)
    return true;
  if (Both.Targets != Own.Is.Targets) {
    Own.Stages = L.stagesOf(Both.Targets, Own.Stages);
    if (Own.Stages == NoTargets)
      Own.Flags &= ~Variable::Unfinished;
    if (Guard && Both.Targets != NoTargets)
      Own.Guard = Guard;
  }
  Own.Is = Both;
  Changed.push_back(V);
  return !Both.isEmpty();
}

bool Narrower::narrowStages(VarId V, TargetsId Stages) {
  Stages = L.meet(E[V].Stages, Stages);
  if (Stages == E[V].Stages)
    return true;
  E[V].Stages = Stages;
  Changed.push_back(V);
  return Stages != NoTargets || !(E[V].Flags & Variable::Unfinished);
}

bool Narrower::refineOperands(const Fact &F) {
  Operation Of = Operation::unpack(F.Ref);
  Type Result = E[F.Result].Is;
  return narrow(F.Of,
                operandOf(C, Of, E[F.Of].Is, E[F.With].Is, true, Result)) &&
         narrow(F.With,
                operandOf(C, Of, E[F.With].Is, E[F.Of].Is, false, Result));
}

/// Keeps the record types that allow the result.
bool Narrower::refineOwner(const Fact &F) {
  Type Result = E[F.Result].Is;
  // What was asked for a member was not null.
  if (Result.Targets != NoTargets && any_of(E.Facts, [&](const Fact &Next) {
        return Next.Of == F.Result && Next.Flags &&
               (Next.Is == Fact::Field || Next.Is == Fact::Answer);
      }))
    Result.Ints = L.meet(Result.Ints, NotZero);
  auto Allows = [&](Type Given) { return !L.meet(Given, Result).isEmpty(); };
  const Variable Owner = E[F.Of];
  if (F.Is == Fact::Field)
    return narrow(F.Of, {AllInts, L.filter(Owner.Is.Targets, [&](TargetId T) {
                           return Allows(fieldOf<TargetId>(
                               C, FieldId(F.Ref), T,
                               isAtOneOf(L, T, Owner.Stages) ? std::optional(T)
                                                             : std::nullopt));
                         })});
  TargetsId Stages = L.filter(Owner.Stages, [&](TargetId Stage) {
    return Allows(answerOf(C, F, Stage, /*IsStage=*/true));
  });
  TargetsId Targets = L.filter(Owner.Is.Targets, [&](TargetId T) {
    return (!(Owner.Flags & Variable::Unfinished) &&
            Allows(answerOf(C, F, T, /*IsStage=*/false))) ||
           isAtOneOf(L, T, Stages);
  });
  // Only `typeid` can pick one class out of all that may exist.
  if (std::optional<int64_t> Class = L.single(Result);
      F.Is == Fact::Class && Class && Stages == NoTargets && *Class >= 0 &&
      static_cast<uint64_t>(*Class) < C.P.Classes.size() &&
      !is_contained(L[Targets], UnknownTarget))
    Targets = L.meet(Targets, L.only(C.Tracked.complete(ClassId(*Class))));
  return narrowStages(F.Of, Stages) && narrow(F.Of, {AllInts, Targets});
}

void Narrower::noteEquality(Fact &F) {
  BinaryOp Op = Operation::unpack(F.Ref).Op;
  if (F.Flags & Fact::Equates || !isEquality(Op) ||
      L.single(E[F.Result].Is) != int64_t{Op == BinaryOp::Eq})
    return;
  if (!L.single(E[F.Of].Is) && !L.single(E[F.With].Is))
    F.Flags |= Fact::Equates;
  // The key becomes what was looked for, as in an entry that is made for it.
  for (Fact &Key : E.Facts)
    if (Key.Is == Fact::Field && !(Key.Flags & Fact::Selects) &&
        (Key.Result == F.Of || Key.Result == F.With) &&
        C.Tracked.Keyed.isFixed(FieldId(Key.Ref))) {
      Key.Flags |= Fact::Selects;
      Key.Result = Key.Result == F.Of ? F.With : F.Of;
      return;
    }
}

bool Narrower::refine(Fact &F) {
  // A null that was used all the same says nothing.
  if (F.Is != Fact::Binary && F.Is != Fact::Keyed && F.Of &&
      E[F.Of].Is.Targets == NoTargets)
    return true;
  F.Anyway = observe(C, E, F);
  if (!narrow(F.Result, F.Anyway))
    return false;
  if (E[F.Result].Is == F.Anyway || !F.Of)
    return true;
  switch (F.Is) {
  case Fact::Binary:
    noteEquality(F);
    return refineOperands(F);
  case Fact::Keyed:
    return narrow(F.Of, keysFor(C, E, F));
  case Fact::Member:
  case Fact::Element:
  case Fact::Allocation:
    return narrow(F.Of, wholesOf(C, E, F)) &&
           (!F.With || narrow(F.With, keysOfParts(C, E, F)));
  case Fact::Content:
    return true;
  default:
    return refineOwner(F);
  }
}

bool Narrower::finish() {
  while (!Changed.empty()) {
    VarId V = Changed.pop_back_val();
    for (Fact &F : E.Facts)
      if (F.Flags & Fact::Linked &&
          (F.Result == V || F.Of == V || F.With == V) && !refine(F))
        return false;
  }
  return true;
}

bool assume(Context &C, Environment &E, VarId V, Type To,
            const Location *Guard) {
  Narrower N(C, E, Guard);
  return N.narrow(V, To) && N.finish();
}

bool assumeStages(Context &C, Environment &E, VarId V, TargetsId Stages) {
  Narrower N(C, E, nullptr);
  return N.narrowStages(V, Stages) && N.finish();
}

bool propagate(Context &C, Environment &E, ArrayRef<VarId> Changed) {
  Narrower N(C, E, nullptr);
  N.Changed.assign(Changed.begin(), Changed.end());
  return N.finish();
}

} // namespace fjcheck::typing
