//===- Storage.cpp - Objects that their storage shows to be wrong ---------===//

#include "Infer/Witness/Storage.h"
#include "Core/Definitions.h"

using namespace llvm;

namespace fjcheck {

static const Instr *findInstr(const Function &F,
                              function_ref<bool(const Instr &)> Is) {
  for (const Block &B : F.Blocks)
    for (const Instr &I : B.Instrs)
      if (Is(I))
        return &I;
  return nullptr;
}

static bool isPolymorphic(World &W, ClassId C) {
  return any_of(W.H.ancestors(C),
                [&](ClassId Base) { return !W.P[Base].Methods.empty(); });
}

/// Whether a \p To may be built in, or be a view of, a \p Scalar.
static bool mayOverlay(World &W, ClassId To, ValueType Scalar) {
  constexpr unsigned WordBits = 64;
  if (any_of(W.P.Functions.ids(), [&](FunctionId F) {
        return W.U[F].Places && findInstr(W.P[F], [&](const Instr &I) {
                 return I.Op == Opcode::Place && I.classRef() &&
                        W.H.derives(I.classRef(), To);
               });
      }))
    return true;
  if (isPolymorphic(W, To))
    return false;
  unsigned Bits = 0;
  for (FieldId F : fieldsWithin(W.P, W.H, To)) {
    ValueType Type = W.P[F].Type;
    // The scalar may be taken for a first member, like the head of a list.
    if (Type.Kind == Scalar.Kind && Type.Bits == Scalar.Bits)
      return true;
    if (W.P[F].Holds == Field::Shape::Scalar)
      Bits += Type.Kind == Sort::Int ? Type.Bits : WordBits;
  }
  return Bits <= WordBits;
}

const Instr *storeToWrongScalar(const Executor &T, const Arrival &A,
                                ClassId To) {
  if (!A.Operand.isPointer() || A.Type.Classes || !A.Type.From)
    return nullptr;
  const Origin &From = T.Past[A.Type.From];
  const Function &Holder = T.W.P[T.Past.function(From.In)];
  const Instr *Cell = From.Is == Origin::Created ? From.At : nullptr;
  if (!Cell || Cell->Op != Opcode::Alloc || Cell->classRef() ||
      Holder.InSystemHeader)
    return nullptr;
  const Instr *Store = findInstr(Holder, [&](const Instr &I) {
    return I.Op == Opcode::Store && I.arg(0) == Cell->Dest;
  });
  // Unlike an array, a variable is allocated on entry, at no place in the code.
  // An array may hold plain objects.
  bool IsVariable = !Cell->Loc && Cell->Flags & OnStack;
  return Store && Store->Type.Kind != Sort::None &&
                 (IsVariable || (Store->Type.Kind == Sort::Object &&
                                 isPolymorphic(T.W, To))) &&
                 !mayOverlay(T.W, To, Store->Type)
             ? Store
             : nullptr;
}

/// Whether the storage of the operand of \p A comes from an \p Op.
static bool hasStorageFrom(const Executor &T, const Arrival &A, Opcode Op) {
  if (!A.Type.Created || !A.Type.From)
    return false;
  const Origin &From = T.Past[A.Type.From];
  if (From.Is != Origin::Created || !From.At || From.At->Op != Opcode::Begin)
    return false;
  Definitions Defs(T.W.P[T.Past.function(From.In)]);
  const Instr *Storage = Defs.of(Defs.source(From.At->arg(0)));
  return Storage && Storage->Op == Op;
}

bool wasPlaced(const Executor &T, const Arrival &A) {
  return hasStorageFrom(T, A, Opcode::Place);
}

bool liesOutsideBuffer(const Executor &T, const Arrival &A, ClassId To) {
  ClassId C = A.Type.Created ? A.Type.Classes.single() : ClassId();
  // A union, which is final, is used to view any of its members.
  if (!C || !T.W.P[To].Storage || T.W.P[To].Final || T.W.H.derives(C, To) ||
      T.W.H.startsWith(C, To))
    return false;
  return hasStorageFrom(T, A, Opcode::Alloc);
}

} // namespace fjcheck
