//===- Records.h - The rules for values that have a key ---------*- C++ -*-===//

#ifndef FJCHECK_INFER_RULES_RECORDS_H
#define FJCHECK_INFER_RULES_RECORDS_H

#include "Infer/Rules/Context.h"

namespace fjcheck::typing {

/// What the Keyed fact \p F allows of its value, and of its key.
Type valuesFor(Context &C, const Environment &E, const Fact &F);
Type keysFor(Context &C, const Environment &E, const Fact &F);

/// Ties the value just read by \p Access to its key, or the other way round.
[[nodiscard]] bool tieToKey(Context &C, Environment &E, const Fact &Access);

/// Claims that the index of the store \p Access may go with its value.
void claimElement(Context &C, Environment &E, const Fact &Access);
/// Claims that \p Value may go with \p Key, or with any key if there is none.
void claimKeyed(Context &C, Environment &E, DependenceId D, VarId Key,
                VarId Value);

} // namespace fjcheck::typing

#endif // FJCHECK_INFER_RULES_RECORDS_H
