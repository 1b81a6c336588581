//===- Calls.h - The call of one function -----------------------*- C++ -*-===//

#ifndef FJCHECK_INFER_RULES_CALLS_H
#define FJCHECK_INFER_RULES_CALLS_H

#include "Infer/Rules/Context.h"

namespace fjcheck::typing {

using Arguments = llvm::SmallVector<VarId, 4>;
using Case = Overriders::Case;

/// Types a call of \p Callee by its arrows. \p At is absent if unseen code
/// makes it. Each environment in which it returns goes to \p Return, with the
/// result if there is one.
void call(Context &C, Environment E, const Instr *At, FunctionId Callee,
          Arguments Args, Successors &Next,
          llvm::function_ref<void(Environment &&, VarId)> Return);

/// All of a call but its effects and its result; false if it cannot happen.
/// Unless it \p IsCertain to go there, an argument may show that it does not.
bool enter(Context &C, Environment &E, const Instr *At, const Case &To,
           Arguments &Args, bool IsCertain);
/// Forgets the object that \p Callee builds, which its effects leave out.
void forgetBuilt(Context &C, Environment &E, const Function &Callee,
                 llvm::ArrayRef<VarId> Args);
/// Gives \p Args to unseen code.
void handOver(Context &C, Environment &E, llvm::ArrayRef<VarId> Args,
              bool IsLibrary);

} // namespace fjcheck::typing

#endif // FJCHECK_INFER_RULES_CALLS_H
