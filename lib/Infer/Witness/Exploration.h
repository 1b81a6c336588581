//===- Exploration.h - Witnesses from a few exact runs ----------*- C++ -*-===//
//
// A run that covers all executions must merge them, and may then lose the one
// that fails. These runs follow only short executions, but each one exactly.
//
//===----------------------------------------------------------------------===//

#ifndef FJCHECK_INFER_WITNESS_EXPLORATION_H
#define FJCHECK_INFER_WITNESS_EXPLORATION_H

#include "Infer/Witness/Assess.h"

namespace fjcheck {

/// Adds to \p All the faults that show within a few turns of the loops of a
/// `main`, or within a few calls of a library's public functions.
void explore(Evidence &Has, Judgements &All);

} // namespace fjcheck

#endif // FJCHECK_INFER_WITNESS_EXPLORATION_H
