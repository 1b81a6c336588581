//===- Suspects.h - Unproved casts that a wrong class flows to --*- C++ -*-===//

#ifndef FJCHECK_INFER_WITNESS_SUSPECTS_H
#define FJCHECK_INFER_WITNESS_SUSPECTS_H

#include "Infer/Witness/Assess.h"

namespace fjcheck {

/// Adds what the typings know to each cast of \p All that is in doubt: the
/// place that spoils its proof, and whether it is a suspect.
void explainDoubts(Evidence &Has, Judgements &All);

} // namespace fjcheck

#endif // FJCHECK_INFER_WITNESS_SUSPECTS_H
