//===- Containers.cpp - The stores into an array that a field owns --------===//

#include "Infer/Program/Containers.h"
#include "llvm/ADT/DenseSet.h"
#include "llvm/ADT/SetVector.h"

using namespace llvm;

namespace fjcheck {

/// The registers of \p Body that may point into the array field \p F.
static DenseSet<RegId> pointersInto(const Function &Body, FieldId F) {
  DenseSet<RegId> Result;
  for (bool Changed = true; std::exchange(Changed, false);)
    for (const Block &B : Body.Blocks)
      for (const Instr &I : B.Instrs) {
        bool Derives =
            is_contained({Opcode::Copy, Opcode::Element, Opcode::Offset},
                         I.Op) &&
            Result.contains(I.arg(0));
        if (I.Dest && (Derives || (I.Op == Opcode::Member && I.field() == F &&
                                   !(I.Flags & ReadOnly))))
          Changed |= Result.insert(I.Dest).second;
      }
  return Result;
}

std::optional<std::vector<Place>> elementStores(const Program &P, const Uses &U,
                                                FieldId F) {
  if (U[F].AddressTaken)
    return std::nullopt;
  SetVector<FunctionId> Users;
  for (Place Use : U[F].Members)
    Users.insert(Use.Function);
  std::vector<Place> Stores;
  for (FunctionId User : Users) {
    DenseSet<RegId> Pointers = pointersInto(P[User], F);
    for (const Block &B : P[User].Blocks) {
      if (B.End.Targets.empty() && Pointers.contains(B.End.Value))
        return std::nullopt;
      for (const Instr &I : B.Instrs)
        for (auto [Position, Arg] : enumerate(I.Args)) {
          using enum Opcode;
          if (!Pointers.contains(Arg) || I.Op == Binary || I.Op == Distance)
            continue;
          bool IsBase =
              Position == 0 && (I.Op != StoreField || P[I.field()].Owner);
          if (IsBase && (I.Op == Store || I.Op == Fill))
            Stores.push_back({User, &I});
          else if (!IsBase ||
                   !is_contained({Copy, Element, Offset, Load, LoadField,
                                  StoreField, Begin, Built},
                                 I.Op))
            return std::nullopt;
        }
    }
  }
  return Stores;
}

} // namespace fjcheck
