//===- BuildInputs.h - Telling a build what findings rest on ----*- C++ -*-===//
//
// Findings depend on comments, columns and files that the compiler ignores. A
// build tool or a compiler cache would reuse stale ones if it were not told.
//
//===----------------------------------------------------------------------===//

#ifndef FJCHECK_DRIVER_BUILDINPUTS_H
#define FJCHECK_DRIVER_BUILDINPUTS_H

#include "Driver/Configuration.h"

namespace clang {
class Preprocessor;
} // namespace clang

namespace fjcheck {

/// Adds the `.fjcheck` files, baselines and contracts of the unit that \p PP
/// has read to the dependencies that `-MD` lists.
void addDependencies(clang::Preprocessor &PP, Configuration Config);

/// Whether \p Arguments, of this process, are ccache's request for the
/// preprocessed text that it hashes.
bool isPreprocessingForCcache(llvm::ArrayRef<const char *> Arguments);

/// Adds line markers to that text, which change whenever a finding in
/// \p MainFile may. \p PP has read all of it.
void writeCacheKey(const clang::Preprocessor &PP, llvm::StringRef MainFile,
                   Configuration Config, llvm::raw_ostream &OS);

} // namespace fjcheck

#endif // FJCHECK_DRIVER_BUILDINPUTS_H
