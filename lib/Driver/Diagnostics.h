//===- Diagnostics.h - Findings as Clang diagnostics ------------*- C++ -*-===//

#ifndef FJCHECK_DRIVER_DIAGNOSTICS_H
#define FJCHECK_DRIVER_DIAGNOSTICS_H

#include "Checks/Results.h"
#include "clang/Basic/SourceLocation.h"

namespace fjcheck {

/// Loads the file if \p Manager has not seen it. Invalid if that fails.
clang::SourceLocation translate(clang::SourceManager &Manager,
                                llvm::StringRef File, Location::Point At);
clang::CharSourceRange translate(clang::SourceManager &Manager,
                                 const Span &Where);

/// Reports through the engine of \p Manager, honouring its -w and -Werror.
void report(llvm::ArrayRef<Finding> Findings, clang::SourceManager &Manager);

/// Prints as Clang would, where there is no compiler to do it.
void printFindings(llvm::ArrayRef<Finding> Findings, llvm::raw_ostream &OS);

} // namespace fjcheck

#endif // FJCHECK_DRIVER_DIAGNOSTICS_H
