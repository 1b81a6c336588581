//===- Inflows.cpp - Where a register's values come from ------------------===//

#include "Remedies/Inflows.h"

using namespace llvm;

namespace fjcheck {

ArrayRef<const Instr *> Inflows::setters(Local R) {
  const Function &F = Typed.P[R.first];
  auto [It, IsNew] = Setters.try_emplace(R.first, F.NumRegisters);
  if (IsNew)
    for (const Block &B : F.Blocks)
      for (const Instr &I : B.Instrs)
        if (I.Dest)
          It->second[I.Dest.Index].push_back(&I);
  return It->second[R.second.Index];
}

ArrayRef<Local> Inflows::arguments(Local R) {
  auto [F, Parameter] = R;
  if (Parameter.Index >= Typed.P[F].Params.size())
    return {};
  auto [It, IsNew] = Arguments.try_emplace(R);
  if (!IsNew)
    return It->second;
  for (FunctionId Caller : Typed.solution().Callers[F.Index])
    for (const Instr *Call : Typed.U[Caller].Calls)
      if (RegId Arg = Call->arg(Parameter.Index + (Call->Op == Opcode::Invoke));
          Arg && is_contained(callees(*Call), F))
        It->second.emplace_back(Caller, Arg);
  return It->second;
}

SmallVector<Local> Inflows::results(FunctionId F) const {
  SmallVector<Local> Returned;
  for (const Block &B : Typed.P[F].Blocks)
    if (B.End.Kind == ExitKind::Return && B.End.Value)
      Returned.emplace_back(F, B.End.Value);
  return Returned;
}

} // namespace fjcheck
