//===- Storage.h - Objects that their storage shows to be wrong -*- C++ -*-===//

#ifndef FJCHECK_INFER_WITNESS_STORAGE_H
#define FJCHECK_INFER_WITNESS_STORAGE_H

#include "Infer/Executor/Executor.h"

namespace fjcheck {

/// If the operand of \p A is the address of a scalar variable that cannot pass
/// for a \p To, a store to that variable.
const Instr *storeToWrongScalar(const Executor &T, const Arrival &A,
                                ClassId To);

/// Whether the operand of \p A was built by placement `new`.
bool wasPlaced(const Executor &T, const Arrival &A);

/// Whether the operand of \p A is an object with storage of its own, and so is
/// not in the buffer that a \p To starts with.
bool liesOutsideBuffer(const Executor &T, const Arrival &A, ClassId To);

} // namespace fjcheck

#endif // FJCHECK_INFER_WITNESS_STORAGE_H
