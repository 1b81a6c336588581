//===- RunChecks.h - From a program to its results --------------*- C++ -*-===//

#ifndef FJCHECK_CHECKS_RUNCHECKS_H
#define FJCHECK_CHECKS_RUNCHECKS_H

#include "Checks/Results.h"
#include "Contracts/Check/Explicit.h"

namespace fjcheck {

/// Runs every check on what was inferred of \p P, and lists the casts.
/// With \p ArrowsOf, each cast has the arrows of its function.
Results runChecks(
    const Program &P, const ExplicitInference &Inferred,
    llvm::function_ref<std::vector<std::string>(FunctionId)> ArrowsOf = {});

} // namespace fjcheck

#endif // FJCHECK_CHECKS_RUNCHECKS_H
