//===- TagNames.cpp - How the values of a tag are written -----------------===//

#include "Remedies/TagNames.h"
#include "llvm/ADT/SetVector.h"

using namespace llvm;

namespace fjcheck {

/// The most registers that are looked at for one tag.
static constexpr size_t MaxRegisters = 8192;

TagNames findTagNames(TypedProgram &Typed, Inflows &Flows, TagKey Key) {
  SetVector<Local> Reached;
  auto Follow = [&](ArrayRef<Local> Sources) {
    for (Local R : Sources)
      if (R.second)
        Reached.insert(R);
  };
  auto FollowField = [&](FieldId F) {
    for (Place Store : Flows.stores(F))
      Follow(Inflows::storedBy(Store));
  };
  if (Key.Is == TagKey::Field)
    FollowField(FieldId(Key.Index));
  else
    for (FunctionId F : Typed.H.implementations(SelectorId(Key.Index)))
      Follow(Flows.results(F));

  TagNames Names;
  for (size_t N = 0; N != std::min(Reached.size(), MaxRegisters); ++N) {
    Local R = Reached[N];
    Follow(Flows.arguments(R));
    for (const Instr *I : Flows.setters(R)) {
      if (I->Op == Opcode::Const && I->string())
        Names[I->Imm] = Typed.P.str(I->string());
      // Storage is zeroed with a plain 0, whatever its type.
      else if (I->Op == Opcode::Const && I->Imm != 0)
        Names.try_emplace(I->Imm, std::to_string(I->Imm));
      else if (I->Op == Opcode::Copy)
        Follow(Local(R.first, I->arg(0)));
      else if (I->Op == Opcode::LoadField)
        FollowField(I->field());
      else if (I->Op == Opcode::Call || I->Op == Opcode::Send)
        for (FunctionId Callee : Flows.callees(*I))
          Follow(Flows.results(Callee));
    }
  }
  // A tag that is given plain numbers is no scoped enumeration.
  if (any_of(Names, [](const auto &Entry) {
        return Entry.second == std::to_string(Entry.first);
      }))
    Names.try_emplace(0, "0");
  return Names;
}

} // namespace fjcheck
