//===- Rules.h - The rule for each instruction ------------------*- C++ -*-===//

#ifndef FJCHECK_INFER_RULES_RULES_H
#define FJCHECK_INFER_RULES_RULES_H

#include "Infer/Rules/Context.h"

namespace fjcheck::typing {

/// The environment in which the body starts.
Environment entryEnvironment(Context &C);

/// Types \p I. If true, \p E goes on; others may go on by way of \p Next.
bool step(Context &C, Environment &E, const Instr &I, Successors &Next);

/// Types the exit of a block. \p Go gets each environment that stays in the
/// function without throwing.
void leave(Context &C, Environment E, const Exit &End, Successors &Next,
           llvm::function_ref<void(BlockId, Environment &&)> Go);

/// Forgets the registers that nothing reads from \p At on.
void dropDeadRegisters(Context &C, Environment &E, Point At);

} // namespace fjcheck::typing

#endif // FJCHECK_INFER_RULES_RULES_H
