//===- Writes.h - What a store asks of the class typings --------*- C++ -*-===//

#ifndef FJCHECK_INFER_RULES_WRITES_H
#define FJCHECK_INFER_RULES_WRITES_H

#include "Infer/Rules/Context.h"

namespace fjcheck::typing {

/// Makes \p Access, a Field or a Content, hold its Result.
void store(Context &C, Environment &E, Fact Access);

/// The part of a store that the typings must allow. \p IsInterim is as in a
/// Write.
void claimStore(Context &C, Environment &E, Fact Access, bool IsInterim);

/// Visits each target of \p Owner, with the type that \p Value then has.
void forEachOwner(Context &C, const Environment &E, VarId Owner, VarId Value,
                  llvm::function_ref<void(TargetId, Type)> Visit);

} // namespace fjcheck::typing

#endif // FJCHECK_INFER_RULES_WRITES_H
