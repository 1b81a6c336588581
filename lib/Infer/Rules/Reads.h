//===- Reads.h - Asking, remembering and forgetting -------------*- C++ -*-===//

#ifndef FJCHECK_INFER_RULES_READS_H
#define FJCHECK_INFER_RULES_READS_H

#include "Infer/Rules/Context.h"

namespace fjcheck::typing {

/// The result of what \p Asked asks: the one that \p E remembers, or else a new
/// variable. None if it has no value so far. \p Unlinked is its type if the
/// class typings say nothing of it.
VarId ask(Context &C, Environment &E, Fact Asked, Type Unlinked = {});
/// The same for a question whose answer may be another each time.
VarId askOnce(Context &C, Environment &E, Fact Asked);
/// The fact by which \p E remembers the result, and that result, if any.
const Fact *findCurrent(Context &C, const Environment &E, const Fact &Asked);
VarId recall(Context &C, const Environment &E, const Fact &Asked);
/// Notes that asking \p Given would now give its result.
void remember(Context &C, Environment &E, Fact Given);

/// \p Access as the access to a field, if it is to the address of one.
Fact resolve(const Context &C, const Environment &E, Fact Access);

/// Forgets what \p Does may change, but for the facts that it \p Spares.
void forget(Context &C, Environment &E, const Effects &Does,
            llvm::function_ref<bool(const Fact &)> Spares = {});
/// The same, where \p Does writes nothing that was there at the entry.
void forgetLocally(Context &C, Environment &E, const Effects &Does,
                   llvm::function_ref<bool(const Fact &)> Spares);

/// Whether \p Address leads only into arrays that nothing else overlays.
bool isInPrivateArray(Context &C, Type Address);

} // namespace fjcheck::typing

#endif // FJCHECK_INFER_RULES_READS_H
