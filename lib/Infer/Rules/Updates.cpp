//===- Updates.cpp - Records between two stores ---------------------------===//

#include "Infer/Rules/Updates.h"
#include "Core/Definitions.h"
#include "Infer/Rules/Reads.h"
#include "Infer/Rules/Records.h"
#include "Infer/Rules/Values.h"

using namespace llvm;

namespace fjcheck::typing {

/// The register for an object in which the field \p Set of \p D has been set.
static uint32_t registerOf(const Context &C, DependenceId D, FieldId Set) {
  return C.FirstUpdate + (2 * D.Index) + (Set == C.Tracked.Keyed[D].Value);
}

static uint32_t partnerOf(const Context &C, uint32_t Register) {
  return C.FirstUpdate + ((Register - C.FirstUpdate) ^ 1);
}

static DependenceId dependenceOf(const Context &C, uint32_t Register) {
  return DependenceId((Register - C.FirstUpdate) / 2);
}

static bool hasUpdates(const Context &C, const Environment &E) {
  return C.Function && E.Registers.size() &&
         std::prev(E.Registers.end())->first >= C.FirstUpdate;
}

bool isBeingUpdated(Context &C, const Environment &E, FieldId F) {
  return hasUpdates(C, E) && any_of(C.Tracked.Keyed.of(F), [&](DependenceId D) {
           return bool(E.held(registerOf(C, D, F)));
         });
}

void startRecords(Context &C, Environment &E, VarId Object, ClassId Class) {
  // What has a name before it is built may have been given a value under it.
  if (!(E[Object].Flags & Variable::Hidden) && C.W.U[Class].NamedEarly)
    return;
  const Keys &Keyed = C.Tracked.Keyed;
  for (FieldId F : C.P[Class].Fields)
    if (any_of(Keyed.of(F), [&](DependenceId D) {
          return Keyed[D].Key && Keyed[D].Value == F;
        }))
      remember(C, E,
               {.Is = Fact::Field,
                .Ref = F.Index,
                .Of = Object,
                .Result = E.add({NullType})});
}

/// Claims the record in \p Register as it stands.
static void settle(Context &C, Environment &E, uint32_t Register) {
  VarId Object = E.held(Register);
  if (!Object)
    return;
  DependenceId D = dependenceOf(C, Register);
  auto [KeyField, ValueField] = C.Tracked.Keyed[D];
  auto Read = [&](FieldId F) {
    return ask(C, E, {.Is = Fact::Field, .Ref = F.Index, .Of = Object});
  };
  if (VarId Value = Read(ValueField); Value && E[Value].Is != NullType)
    if (VarId Key = Read(KeyField))
      claimKeyed(C, E, D, Key, Value);

  bool IsPair = E.held(partnerOf(C, Register)) == Object;
  E.Registers.eraseFrom(C.FirstUpdate, [&](uint32_t Other) {
    return Other == Register || (IsPair && Other == partnerOf(C, Register));
  });
  for (Fact &F : E.Facts)
    if (F.Flags & Fact::Untied && !isBeingUpdated(C, E, FieldId(F.Ref)))
      F.Flags &= ~Fact::Untied;
}

/// Whether the record has null for its value after the store \p Access. That
/// goes with any key.
static bool leavesNull(Context &C, const Environment &E, const Fact &Access,
                       DependenceId D) {
  FieldId Field = C.Tracked.Keyed[D].Value;
  VarId Value =
      Field.Index == Access.Ref
          ? Access.Result
          : recall(C, E,
                   {.Is = Fact::Field, .Ref = Field.Index, .Of = Access.Of});
  return Value && E[Value].Is == NullType;
}

void beginUpdate(Context &C, Environment &E, const Fact &Access) {
  FieldId Set(Access.Ref);
  for (DependenceId D : C.Tracked.Keyed.of(Set)) {
    uint32_t Own = registerOf(C, D, Set);
    if (leavesNull(C, E, Access, D) && E.held(Own) != Access.Of &&
        E.held(partnerOf(C, Own)) != Access.Of)
      continue;
    for (uint32_t Register : {Own, partnerOf(C, Own)})
      if (E.held(Register) != Access.Of)
        settle(C, E, Register);
    E.Registers[Own] = Access.Of;
  }
}

void endUpdate(Context &C, Environment &E, const Fact &Access) {
  FieldId Set(Access.Ref);
  for (DependenceId D : C.Tracked.Keyed.of(Set))
    if (uint32_t Own = registerOf(C, D, Set);
        E.held(Own) == Access.Of &&
        (E.held(partnerOf(C, Own)) || !C.Tracked.Keyed.isFollowed(*C.At, D)))
      settle(C, E, Own);
}

/// Whether an exception that leaves the function ends the life of \p Object.
static bool diesOnThrow(const Context &C, const Environment &E, VarId Object) {
  constexpr uint8_t Private = Variable::Hidden | Variable::Created;
  return (Object == VarId(0) &&
          C.P[C.Function].What == Function::Kind::Constructor) ||
         (E[Object].Flags & Private) == Private;
}

static void settleIf(Context &C, Environment &E,
                     function_ref<bool(DependenceId, VarId)> IsSeen) {
  if (!hasUpdates(C, E))
    return;
  SmallVector<uint32_t> Seen;
  for (auto [Register, Object] : E.Registers)
    if (Register >= C.FirstUpdate && IsSeen(dependenceOf(C, Register), Object))
      Seen.push_back(Register);
  for (uint32_t Register : Seen)
    settle(C, E, Register);
}

void endVisibleUpdates(Context &C, Environment &E, const Instr &I,
                       bool HasHandler) {
  settleIf(C, E, [&](DependenceId D, VarId Object) {
    bool IsCall = isCall(I.Op);
    bool Throws = IsCall ? C.W.Calls.effects(C.W.Calls.node(I)).Throws
                         : (I.Flags & MayThrow) != 0;
    if (Throws && !HasHandler && !diesOnThrow(C, E, Object))
      return true;
    if (E[Object].Flags & Variable::Hidden && none_of(I.Args, [&](RegId Arg) {
          return (IsCall || I.Op == Opcode::Unseen) && Arg &&
                 E.held(C.NumArguments + Arg.Index) == Object;
        }))
      return false;
    Keys &Keyed = C.Tracked.Keyed;
    return I.Op == Opcode::Unseen || Keyed.isWatched(D) ||
           (IsCall && Keyed.maySee(C.W.Calls.node(I), D));
  });
}

void endAllUpdates(Context &C, Environment &E, bool Throws) {
  settleIf(C, E, [&](DependenceId, VarId Object) {
    return !Throws || !diesOnThrow(C, E, Object);
  });
}

} // namespace fjcheck::typing
