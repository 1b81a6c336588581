//===- Suppression.h - NOLINT comments and lists of checks ------*- C++ -*-===//

#ifndef FJCHECK_REPORT_SUPPRESSION_H
#define FJCHECK_REPORT_SUPPRESSION_H

#include "Checks/Results.h"
#include "Support/Files.h"

namespace fjcheck {

/// Applies a list such as `-*,fjcheck-unsafe-*` to \p Check. The last glob that
/// matches decides; with none, the answer is \p Otherwise.
bool isSelected(llvm::StringRef Globs, llvm::StringRef Check, bool Otherwise);

/// Whether a NOLINT comment, as clang-tidy reads them, silences \p F.
bool isSilenced(const Finding &F, Sources &Files);

} // namespace fjcheck

#endif // FJCHECK_REPORT_SUPPRESSION_H
