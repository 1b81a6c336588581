//===- Writes.cpp - What a store asks of the class typings ----------------===//

#include "Infer/Rules/Writes.h"
#include "Infer/Rules/Arrows.h"
#include "Infer/Rules/Narrowing.h"
#include "Infer/Rules/Operations.h"
#include "Infer/Rules/Reads.h"
#include "Infer/Rules/Records.h"
#include "Infer/Rules/Updates.h"
#include "Infer/Rules/Values.h"

using namespace llvm;

namespace fjcheck::typing {

/// Arithmetic may make a tag from constants, or give back one that it read. If
/// it made new tags from old, their types would grow one value at a time.
static Type storedType(Context &C, const Environment &E, VarId Value) {
  SmallVector<VarId, 2> Tags;
  Type Exact = workOut(C, E, Value, [&](VarId Source) {
    if (any_of(E.Facts, [&](const Fact &F) {
          return F.Result == Source && !F.isPure() && F.Flags & Fact::Linked;
        }))
      Tags.push_back(Source);
    return true;
  });
  bool IsNew =
      any_of(Tags, [&](VarId Tag) { return !C.L.includes(E[Tag].Is, Exact); });
  return IsNew ? E[Value].Is : Exact;
}

void forEachOwner(Context &C, const Environment &E, VarId Owner, VarId Value,
                  function_ref<void(TargetId, Type)> Visit) {
  ArrayRef<TargetId> Owners = C.L[Owner ? E[Owner].Is.Targets : OnlyUnknown];
  bool Varies =
      Owners.size() > 1 && !C.L.single(E[Value].Is) &&
      E.derives(Value, [&](VarId V) {
        return C.L[E[V].Is.Targets].size() > 1 &&
               E.derives(Owner, [&](VarId Source) { return Source == V; });
      });
  Type OfAll = storedType(C, E, Value);
  for (TargetId T : Owners) {
    if (!Varies) {
      Visit(T, OfAll);
      continue;
    }
    if (Environment Part = E; assume(C, Part, Owner, {NoInts, C.L.only(T)}))
      Visit(T, storedType(C, Part, Value));
  }
}

static void storeCell(Context &C, Column Into, TargetId Owner, FieldId Holder,
                      Type Value) {
  if (cellsAmong(C.All, Value.Targets) != NoTargets) {
    C.Claims.reads(Into, NoTargets);
    if ((Holder && C.Tracked.leaks(Holder)) ||
        C.All.Typing.Classes.isExposed(Into))
      expose(C, Value.Targets);
  }
  C.Claims.stores(Into, Owner, Value);
}

/// A global starts as zeros, which its constructor may overwrite.
static bool precedesConstructor(Context &C, const Environment &E,
                                const Fact &Access) {
  return C.P[C.Function].What == Function::Kind::GlobalInit &&
         E[Access.Result].Is == NullType && any_of(E.Facts, [&](const Fact &F) {
           return F.Is == Fact::Member && !F.Of && F.Result == Access.Of &&
                  C.W.U[FieldId(F.Ref)].Begun;
         });
}

static void storeField(Context &C, FieldId F, TargetId Owner, Type Value,
                       bool IsInterim) {
  if (!C.Tracked.tracks(F))
    return expose(C, Value.Targets);
  ValueType Declared = C.P[F].Type;
  IsInterim = Declared.Kind == Sort::Int && Owner &&
              C.L[Owner].Is == Target::Object && IsInterim;
  storeCell(C, {IsInterim ? Column::InterimField : Column::Field, F.Index},
            Owner, F, generalise(C, Value, Declared));
}

static void storeContent(Context &C, TargetId Address, Type Value) {
  const Target &Cell = C.L[Address];
  if (Cell.Is == Target::Address)
    storeField(C, Cell.Field, Cell.Owner, Value, /*IsInterim=*/false);
  else if (Cell.Is == Target::Array &&
           (!Cell.Field || C.Tracked.tracks(Cell.Field)))
    storeCell(C, columnOf(C.L, Address), Address, Cell.Field,
              generalise(C, Value, ValueType::pointer()));
  else
    expose(C, Value.Targets);
}

/// Whether a caller can type the store better. A parameter's type is the union
/// of all the pointers that are passed, but says nothing of an integer.
static bool isForCallers(Context &C, const Environment &E, const Fact &Access,
                         bool IsInteger) {
  Type Value = E[Access.Result].Is;
  if (C.L.single(Value) || Value.Targets == OnlyUnknown ||
      !dependsOnArgument(C, E, Access.Result, Access.Of))
    return false;
  return IsInteger || (Access.Of && C.L[E[Access.Of].Is.Targets].size() > 1 &&
                       dependsOnArgument(C, E, Access.Of));
}

/// Whether the typings have room for the store, whoever calls.
static bool isAllowed(Context &C, const Environment &E, const Fact &Access) {
  if (Access.Is != Fact::Field || C.Claims.wantsEveryWrite())
    return false;
  Type Stored =
      generalise(C, E[Access.Result].Is, C.P[FieldId(Access.Ref)].Type);
  return all_of(C.L[Access.Of ? E[Access.Of].Is.Targets : OnlyUnknown],
                [&](TargetId T) {
                  return C.All.Typing.Classes.allows(
                      {Column::Field, Access.Ref}, T, Stored);
                });
}

void claimStore(Context &C, Environment &E, Fact Access, bool IsInterim) {
  if (Access.Is == Fact::Keyed)
    return claimKeyed(C, E, DependenceId(Access.Ref), Access.Of, Access.Result);
  Access = resolve(C, E, Access);
  VarId Owner = Access.Of;
  VarId Value = Access.Result;
  FieldId F = Access.Is == Fact::Field ? FieldId(Access.Ref) : FieldId();
  ValueType Declared = F ? C.P[F].Type : unpack(Access.Ref);
  if (!F && (Declared.Kind <= Sort::Int || mayBeAtom(E[Owner].Is)))
    expose(C, E[Value].Is.Targets);
  if (!F && Declared.Kind <= Sort::Int)
    return expose(C, E[Owner].Is.Targets);
  if (F ? !C.Tracked.tracks(F)
        : cellsAmong(C.All, E[Owner].Is.Targets) == NoTargets)
    return expose(C, E[Value].Is.Targets);

  // There is no such object to copy a tag from.
  if (Declared.Kind == Sort::Int && E[Value].Flags & Variable::Unset)
    return;
  if (isForCallers(C, E, Access, Declared.Kind == Sort::Int) &&
      !isAllowed(C, E, Access) &&
      C.Claims.defers(Write{Access.Is, Access.Ref, IsInterim,
                            sources(C, E, {Owner, Value})}))
    return;
  forEachOwner(C, E, Owner, Value, [&](TargetId T, Type Stored) {
    if (F)
      storeField(C, F, T, Stored, IsInterim);
    else
      storeContent(C, T, conform(C, Stored, Declared));
  });
}

static void forgetOverwritten(Context &C, Environment &E, const Fact &Access) {
  static const Effects OfInteger{.WritesInts = true};
  static const Effects OfPointer{.WritesPointers = true};
  static const Effects OfByte{.WritesInts = true, .WritesPointers = true};
  auto IsElsewhere = [&](const Fact &F) {
    return F.Of && Access.Of &&
           C.L.meet(E[F.Of].Is.Targets, E[Access.Of].Is.Targets) == NoTargets;
  };
  auto Forget = Access.Of && E[Access.Of].Flags & Variable::Created
                    ? forgetLocally
                    : forget;
  if (Access.Is == Fact::Field) {
    auto IsObject = [&](VarId V) {
      return cellsAmong(C.All, E[V].Is.Targets) == NoTargets;
    };
    return Forget(
        C, E, C.Tracked.storeTo(FieldId(Access.Ref)), [&](const Fact &F) {
          return F.asksAs(Access) &&
                 (F.Result == Access.Result ||
                  (IsElsewhere(F) && IsObject(F.Of) && IsObject(Access.Of)));
        });
  }
  // No effect is taken to reach what is hidden.
  for (Fact &F : E.Facts)
    if (F.Is == Fact::Content && F.Of == Access.Of)
      F.Flags &= ~Fact::Current;
  ValueType Stored = unpack(Access.Ref);
  bool IsPrivate = isInPrivateArray(C, E[Access.Of].Is);
  bool IsByte = Stored.Bits == 8 || Stored.Kind == Sort::None;
  Forget(C, E,
         IsByte                     ? OfByte
         : Stored.Kind == Sort::Int ? OfInteger
                                    : OfPointer,
         [&](const Fact &F) {
           return IsPrivate && (F.Is == Fact::Field || IsElsewhere(F));
         });
  if (!IsByte || IsPrivate)
    return;
  // A structure may have been laid over the bytes.
  for (Fact &F : E.Facts)
    if (ClassId Owner =
            F.Is == Fact::Field ? C.P[FieldId(F.Ref)].Owner : ClassId();
        Owner && C.W.U[Owner].CreatedWithoutConstructor)
      F.Flags &= ~Fact::Current;
}

void store(Context &C, Environment &E, Fact Access) {
  Access = resolve(C, E, Access);
  keep(C, E, Access.Result);
  claimStore(C, E, Access,
             Access.Of && (E[Access.Of].Flags & Variable::Unfinished ||
                           precedesConstructor(C, E, Access)));
  bool IsField = Access.Is == Fact::Field;
  if (IsField)
    beginUpdate(C, E, Access);
  else
    claimElement(C, E, Access);
  forgetOverwritten(C, E, Access);
  if (IsField && C.Tracked.Keyed.isFixed(FieldId(Access.Ref)))
    Access.Flags |= Fact::Selects;
  // So that it is still known whose array this is, however it came to be here.
  if (TargetsId Arrays = cellsAmong(C.All, E[Access.Result].Is.Targets);
      IsField && C.Tracked.tracks(FieldId(Access.Ref)) &&
      C.L[Arrays].size() > 1 && C.L[C.L[Arrays].front()].Owner &&
      C.P[FieldId(Access.Ref)].Type.Kind == Sort::Pointer)
    Access.Flags |= Fact::Linked;
  ValueType Declared =
      IsField ? C.P[FieldId(Access.Ref)].Type : unpack(Access.Ref);
  if (Declared.Kind != Sort::None)
    remember(C, E, Access);
  if (IsField)
    endUpdate(C, E, Access);
}

} // namespace fjcheck::typing
