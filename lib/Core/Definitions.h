//===- Definitions.h - The instructions that set each register --*- C++ -*-===//

#ifndef FJCHECK_CORE_DEFINITIONS_H
#define FJCHECK_CORE_DEFINITIONS_H

#include "Core/Program.h"
#include "llvm/ADT/TinyPtrVector.h"

namespace fjcheck {

inline bool isCall(Opcode Op) {
  return Op == Opcode::Call || Op == Opcode::Send || Op == Opcode::Invoke;
}

class Definitions {
public:
  explicit Definitions(const Function &F)
      : NumParams(F.Params.size()), ByRegister(F.NumRegisters) {
    for (const Block &B : F.Blocks)
      for (const Instr &I : B.Instrs)
        if (I.Dest)
          ByRegister[I.Dest.Index].push_back(&I);
  }

  bool isAssigned(RegId R) const { return !ByRegister[R.Index].empty(); }

  /// The instruction that gives \p R its only value, if there is one.
  const Instr *of(RegId R) const {
    return R && R.Index >= NumParams && ByRegister[R.Index].size() == 1
               ? ByRegister[R.Index].front()
               : nullptr;
  }

  /// The register that \p R is a mere copy or upcast of.
  RegId source(RegId R) const {
    for (size_t Limit = ByRegister.size(); Limit; --Limit) {
      const Instr *I = of(R);
      if (!I || (I->Op != Opcode::Copy && I->Op != Opcode::Upcast))
        break;
      R = I->arg(0);
    }
    return R;
  }

private:
  size_t NumParams;
  std::vector<llvm::TinyPtrVector<const Instr *>> ByRegister;
};

} // namespace fjcheck

#endif // FJCHECK_CORE_DEFINITIONS_H
