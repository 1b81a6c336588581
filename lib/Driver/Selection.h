//===- Selection.h - Which findings are shown -------------------*- C++ -*-===//

#ifndef FJCHECK_DRIVER_SELECTION_H
#define FJCHECK_DRIVER_SELECTION_H

#include "Checks/Results.h"
#include "Driver/Configuration.h"
#include "Support/Files.h"

namespace fjcheck {

/// Keeps the findings that are on, not filtered out and not silenced, and marks
/// those that are errors. \p R was judged under \p Judged, which also rules the
/// files that have no `.fjcheck`, or a faulty one.
llvm::Error selectFindings(Results &R, const Options &Judged,
                           Configuration &Config, Sources &Files);

/// Removes the findings that the baselines of their files list.
llvm::Error subtractBaselines(Results &R, const Options &Judged,
                              Configuration &Config, Sources &Files);

} // namespace fjcheck

#endif // FJCHECK_DRIVER_SELECTION_H
