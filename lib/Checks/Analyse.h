//===- Analyse.h - From a program to its results ----------------*- C++ -*-===//

#ifndef FJCHECK_CHECKS_ANALYSE_H
#define FJCHECK_CHECKS_ANALYSE_H

#include "Checks/Results.h"
#include "Infer/Options.h"

namespace fjcheck {

/// Judges \p P, which it rewrites, and runs every check.
Results analyse(Program &P, const InferOptions &Options,
                llvm::ArrayRef<Contract> Contracts = {});

} // namespace fjcheck

#endif // FJCHECK_CHECKS_ANALYSE_H
