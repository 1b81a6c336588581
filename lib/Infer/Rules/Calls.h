//===- Calls.h - The rules for calls ----------------------------*- C++ -*-===//

#ifndef FJCHECK_INFER_RULES_CALLS_H
#define FJCHECK_INFER_RULES_CALLS_H

#include "Infer/Rules/Context.h"

namespace fjcheck::typing {

using Arguments = llvm::SmallVector<VarId, 4>;

/// Types a call of \p Callee by its arrows. \p At is absent if unseen code
/// makes it. Each environment in which it returns goes to \p Return, with the
/// result if there is one.
void call(Context &C, Environment E, const Instr *At, FunctionId Callee,
          Arguments Args, Successors &Next,
          llvm::function_ref<void(Environment &&, VarId)> Return);

/// Types a Call, a Send or an Invoke.
void typeCall(Context &C, Environment E, const Instr &I, Successors &Next);
void typeUnseen(Context &C, Environment &E, const Instr &I);

} // namespace fjcheck::typing

#endif // FJCHECK_INFER_RULES_CALLS_H
