//===- Reads.cpp - Asking, remembering and forgetting ---------------------===//

#include "Infer/Rules/Reads.h"
#include "Infer/Rules/Narrowing.h"
#include "Infer/Rules/Operations.h"
#include "Infer/Rules/Records.h"
#include "Infer/Rules/Updates.h"
#include "Infer/Rules/Values.h"

using namespace llvm;

namespace fjcheck::typing {

bool isInPrivateArray(Context &C, Type Address) {
  return !mayBeAtom(Address) && all_of(C.L[Address.Targets], [&](TargetId T) {
    if (C.L[T].Is != Target::Array)
      return false;
    C.Claims.reads(columnOf(C.L, T), NoTargets);
    return !C.All.Typing.Classes.isExposed(columnOf(C.L, T));
  });
}

static bool mayChangeField(const World &W, FieldId F, const Effects &Does) {
  if (Does.CallsUnseen || Does.Fields.test(F.Index))
    return true;
  return !W.P[F].Const && (W.U[F].AddressTaken || !W.isSealed(F)) &&
         (Does.WritesBytes ||
          (W.P[F].Type.Kind == Sort::Int ? Does.WritesInts
                                         : Does.WritesPointers));
}

/// No pointer leads to the links and counters of a library's model.
static bool mayWriteThroughField(const World &W, const Effects &Does) {
  for (unsigned Index : Does.Fields) {
    FieldId F(Index);
    ClassId Owner = W.P[F].Owner;
    if (!Owner || !W.P[Owner].InSystemHeader || W.P[Owner].Loc ||
        W.U[F].AddressRead || W.P[F].Holds != Field::Shape::Scalar)
      return true;
  }
  return false;
}

static bool mayChange(Context &C, const Environment &E, const Fact &F,
                      const Effects &Does) {
  if (F.isPure() || Does.writesNothing() ||
      (F.Is == Fact::Content && E[F.Of].Flags & Variable::Hidden))
    return false;
  if (F.Flags & Fact::Fragile ||
      (Does.CallsLibrary && mayChange(C, E, F, C.W.libraryEffects())))
    return true;
  if (F.Is == Fact::Field)
    return mayChangeField(C.W, FieldId(F.Ref), Does);
  return Does.CallsUnseen || Does.WritesBytes || Does.WritesPointers ||
         Does.Places || (Does.WritesInts && unpack(F.Ref).Kind == Sort::Int) ||
         (mayWriteThroughField(C.W, Does) && !isInPrivateArray(C, E[F.Of].Is));
}

void forgetLocally(Context &C, Environment &E, const Effects &Does,
                   function_ref<bool(const Fact &)> Spares) {
  for (Fact &F : E.Facts)
    if (F.Flags & Fact::Current && mayChange(C, E, F, Does) &&
        (F.Flags & Fact::Fragile || !Spares || !Spares(F)))
      F.Flags &= ~Fact::Current;
}

void forget(Context &C, Environment &E, const Effects &Does,
            function_ref<bool(const Fact &)> Spares) {
  if (Does.writesNothing())
    return;
  forgetLocally(C, E, Does, Spares);
  E.noteWritten(&Does);
}

static bool areEqual(Lattice &L, const Environment &E, VarId A, VarId B) {
  return A == B || (A && B && E[A].Is == E[B].Is && L.single(E[A].Is));
}

static bool isAbout(Lattice &L, const Environment &E, const Fact &Known,
                    const Fact &Asked) {
  return Known.asksAs(Asked) &&
         (Known.Of == Asked.Of ||
          (Asked.Is == Fact::Binary && areEqual(L, E, Known.Of, Asked.Of))) &&
         areEqual(L, E, Known.With, Asked.With);
}

const Fact *findCurrent(Context &C, const Environment &E, const Fact &Asked) {
  uint8_t Lasting = Asked.Is == Fact::Binary ? Fact::Linked : Fact::Current;
  for (const Fact &F : reverse(E.Facts))
    if (F.Flags & Lasting && isAbout(C.L, E, F, Asked))
      return &F;
  return nullptr;
}

VarId recall(Context &C, const Environment &E, const Fact &Asked) {
  const Fact *Known = findCurrent(C, E, Asked);
  return Known ? Known->Result : VarId();
}

/// Whether \p F may have another result even if nothing is seen to write. One
/// variable stands for all the bases of an object, even two of one class.
static bool isFickle(Context &C, const Environment &E, const Fact &F) {
  if (!F.isPure() && F.Of && E[F.Of].Flags & Variable::Overlaid)
    return true;
  ClassId Asked;
  if (F.Is == Fact::Field || F.Is == Fact::Member)
    Asked = C.P[FieldId(F.Ref)].Owner;
  else if (F.Is == Fact::Answer)
    Asked = C.P[SelectorId(F.Ref)].Owner;
  else if (F.Is == Fact::Query)
    return any_of(C.P[FunctionId(F.Ref)].Params, [&](const Parameter &Param) {
      return Param.Type.Class && C.Tracked.isRepeated(Param.Type.Class);
    });
  return Asked && C.Tracked.isRepeated(Asked);
}

/// The flags that \p F has however it comes to be known.
static uint8_t caveats(Context &C, const Environment &E, const Fact &F) {
  if (F.Is != Fact::Field)
    return F.asksObject() ? Fact::Fragile : 0;
  FieldId Id(F.Ref);
  return (C.W.U[Id].Clobbered ? Fact::Fragile : 0) |
         (isBeingUpdated(C, E, Id) ? Fact::Untied : 0);
}

void remember(Context &C, Environment &E, Fact Given) {
  if (isFickle(C, E, Given))
    return;
  uint8_t News = Fact::Current | caveats(C, E, Given);
  bool IsKnown = false;
  for (Fact &F : E.Facts) {
    if (!F.Flags || !isAbout(C.L, E, F, Given))
      continue;
    bool IsSame = !IsKnown && F.Result == Given.Result;
    F.Flags = IsSame ? F.Flags | News : F.Flags & ~Fact::Current;
    IsKnown |= IsSame;
  }
  Given.Flags |= News;
  if (!IsKnown)
    E.Facts.push_back(Given);
}

Fact resolve(const Context &C, const Environment &E, Fact Access) {
  if (Access.Is != Fact::Content)
    return Access;
  ValueType As = unpack(Access.Ref);
  for (const Fact &F : E.Facts) {
    if (F.Is != Fact::Member || F.Result != Access.Of)
      continue;
    const Field &Decl = C.P[FieldId(F.Ref)];
    if (Decl.Holds == Field::Shape::Scalar && pack(Decl.Type) == pack(As))
      return {
          .Is = Fact::Field, .Ref = F.Ref, .Of = F.Of, .Result = Access.Result};
  }
  return Access;
}

static bool hasKnownClasses(Lattice &L, TargetsId Targets) {
  return all_of(L[Targets],
                [&](TargetId T) { return L[T].Is == Target::Object; });
}

static bool isLinked(Context &C, const Environment &E, const Fact &F) {
  switch (F.Is) {
  case Fact::Field:
    return C.Tracked.tracks(FieldId(F.Ref));
  case Fact::Content:
    return unpack(F.Ref).Kind > Sort::Int &&
           cellsAmong(C.All, E[F.Of].Is.Targets) != NoTargets;
  case Fact::Answer:
    return C.Tracked.tracks(SelectorId(F.Ref)) &&
           hasKnownClasses(C.L, E[F.Of].Is.Targets);
  default:
    return F.Is != Fact::Query;
  }
}

static ValueType declaredResult(Context &C, const Fact &F) {
  switch (F.Is) {
  case Fact::Field:
    return C.P[FieldId(F.Ref)].Type;
  case Fact::Content:
    return unpack(F.Ref);
  case Fact::Answer:
    for (FunctionId Root : C.W.H.implementations(SelectorId(F.Ref)))
      if (C.P[Root].Owner == C.P[SelectorId(F.Ref)].Owner)
        return C.P[Root].Result;
    return {};
  default:
    return ValueType::integer(64, /*Signed=*/true);
  }
}

static bool wasSoAtEntry(Context &C, const Environment &E, const Fact &F) {
  auto IsFromEntry = [&](VarId V) {
    return !V || E[V].Flags & Variable::FromEntry || C.L.single(E[V].Is);
  };
  if (!C.Function || !IsFromEntry(F.Of) || !IsFromEntry(F.With))
    return false;
  // A function's effects leave out the object that it builds.
  const Function &Own = C.P[C.Function];
  bool Builds = Own.What == Function::Kind::Constructor || Own.ResultInPlace;
  return F.isPure() || none_of(E.Written, [&](const Effects *Does) {
           return Does ? mayChange(C, E, F, *Does)
                       : Builds || F.Flags & Fact::Fragile ||
                             mayChange(C, E, F,
                                       C.W.Calls.effects(
                                           CallGraph::node(C.Function)));
         });
}

/// Pointers that are read as something else, or stepped from, are lost.
static void exposeUnfollowed(Context &C, Environment &E, const Fact &F) {
  if (!F.Of)
    return;
  TargetsId Cells = cellsAmong(C.All, E[F.Of].Is.Targets);
  if (F.Is == Fact::Content && unpack(F.Ref).Kind <= Sort::Int)
    expose(C, Cells);
  else if (F.Is == Fact::Element)
    expose(C, C.L.filter(Cells, [&](TargetId T) {
      return C.L[T].Is == Target::Address;
    }));
}

/// Whether the pure fact \p F is more than a name for its result.
static bool mayNarrow(Context &C, const Environment &E, const Fact &F) {
  if (F.Is == Fact::Binary) {
    auto MayBeFixed = [&](VarId V) {
      return E[V].Flags & Variable::FromEntry || C.L.single(E[V].Is);
    };
    BinaryOp Op = Operation::unpack(F.Ref).Op;
    return isEquality(Op) || MayBeFixed(F.Of) || MayBeFixed(F.With) ||
           (Op == BinaryOp::Add && hasFewValues(C.L, E[F.With].Is));
  }
  if (F.Is == Fact::Serial)
    return true;
  return any_of(C.L[E[F.Result].Is.Targets], [&](TargetId T) {
    return C.L[T].Is == Target::Array || C.L[T].Is == Target::Address ||
           C.L.general(T);
  });
}

/// A new variable for the result of \p Asked.
static VarId derive(Context &C, Environment &E, Fact Asked, Type Unlinked,
                    bool IsRepeatable) {
  exposeUnfollowed(C, E, Asked);
  bool IsLinked = isLinked(C, E, Asked);
  Type Is = !IsLinked ? Unlinked
            : Asked.Is == Fact::Binary
                ? resultOf(C, Operation::unpack(Asked.Ref), E[Asked.Of].Is,
                           E[Asked.With].Is, /*IsExact=*/false)
                : observe(C, E, Asked);
  bool HasNoValue =
      IsLinked ? Is.isEmpty()
               : Asked.Is == Fact::Content && E[Asked.Of].Is == NullType;
  if (HasNoValue && !C.Claims.goesOnWithoutValue())
    return {};
  bool IsUnset = HasNoValue && Asked.Is == Fact::Field && Asked.Of &&
                 E[Asked.Of].Is.Targets != NoTargets &&
                 all_of(C.L[E[Asked.Of].Is.Targets], [&](TargetId T) {
                   return C.L[T].Is == Target::Object &&
                          C.W.H.descendants(C.L[T].Class).size() > 1 &&
                          !C.W.U[C.L[T].Class].CreatedWithoutConstructor;
                 });
  if (Is.isEmpty()) {
    Is = C.Tracked.declared(declaredResult(C, Asked));
    IsLinked = false;
  }
  VarId Result = Asked.Result = fresh(C, E, Is);
  if (IsUnset)
    E[Result].Flags |= Variable::Unset;
  if (isFickle(C, E, Asked))
    return Result;

  // A link is kept only where narrowing the one side could narrow the other.
  if (Asked.isPure() && !mayNarrow(C, E, Asked)) {
    if (Asked.Is == Fact::Binary)
      return Result;
    IsLinked = false;
  }
  Asked.Anyway = Asked.Is == Fact::Query ? Type() : Is;
  Asked.Flags =
      (Asked.Is == Fact::Binary || !IsRepeatable ? 0 : Fact::Current) |
      (IsLinked ? Fact::Linked : 0) | caveats(C, E, Asked);
  if (IsRepeatable && wasSoAtEntry(C, E, Asked)) {
    E[Result].Flags |= Variable::FromEntry;
    Asked.Flags |= Asked.isPure() ? 0 : Fact::AtEntry;
  }
  if (Asked.isPure() && Asked.Of)
    E[Result].Flags |= E[Asked.Of].Flags & Variable::Overlaid;
  if ((Asked.Is == Fact::Element && !ClassId(Asked.Ref)) ||
      (Asked.Is == Fact::Member && Asked.Of))
    E[Result].Flags |= E[Asked.Of].Flags & Variable::Created;
  E.Facts.push_back(Asked);
  return Result;
}

VarId ask(Context &C, Environment &E, Fact Asked, Type Unlinked) {
  Asked = resolve(C, E, Asked);
  if (!Asked.isPure())
    forget(C, E, C.W.ambientEffects());
  VarId Known = recall(C, E, Asked);
  if (Known)
    return Known;
  size_t Before = E.Facts.size();
  VarId Result = derive(C, E, Asked, Unlinked, /*IsRepeatable=*/true);
  return E.Facts.size() == Before || tieToKey(C, E, Fact(E.Facts.back()))
             ? Result
             : VarId();
}

VarId askOnce(Context &C, Environment &E, Fact Asked) {
  return derive(C, E, Asked, {}, /*IsRepeatable=*/false);
}

} // namespace fjcheck::typing
