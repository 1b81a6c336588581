//===- Pipeline.h - The steps that every front end shares -------*- C++ -*-===//
//
// A front end gets a Program from Lower, by way of Link if it has several
// units. It then calls judge, selectFindings and publish.
//
//===----------------------------------------------------------------------===//

#ifndef FJCHECK_DRIVER_PIPELINE_H
#define FJCHECK_DRIVER_PIPELINE_H

#include "Checks/Results.h"
#include "Driver/Selection.h"
#include "Lower/Lower.h"
#include "Support/Files.h"

namespace fjcheck {

/// The options for a plugin that has been given \p File, checked for use.
llvm::Expected<Options> optionsForUnit(Configuration &Config,
                                       llvm::StringRef File);

/// How much of a unit must be lowered to judge it alone.
Purpose purposeOf(const Options &O);

/// Rewrites and judges \p P, after printing to \p OS what the options ask to
/// see of it.
llvm::Expected<Results> judge(Program &P, const Options &O,
                              llvm::raw_ostream &OS);

/// Fails if an output cannot be written or an input read, before any work.
llvm::Error checkFiles(const Options &O);

/// Orders the results, applies the baselines and writes the files asked for.
llvm::Error publish(Results &R, const Options &O, Configuration &Config,
                    Sources &Files);

} // namespace fjcheck

#endif // FJCHECK_DRIVER_PIPELINE_H
