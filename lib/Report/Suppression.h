//===- Suppression.h - NOLINT comments and lists of checks ------*- C++ -*-===//

#ifndef FJCHECK_REPORT_SUPPRESSION_H
#define FJCHECK_REPORT_SUPPRESSION_H

#include "Checks/Results.h"
#include "Support/Files.h"

namespace fjcheck {

/// Applies a list such as `-*,fjcheck-unsafe-*` to \p Check. The last glob that
/// matches decides; with none, the answer is \p Otherwise.
bool isSelected(llvm::StringRef Globs, llvm::StringRef Check, bool Otherwise);

/// The NOLINT comments of source files, read as clang-tidy reads them.
class NoLintComments {
public:
  explicit NoLintComments(Sources &Files) : Files(Files) {}

  bool silence(const Finding &F);

  /// The text in which a comment, or a pair of them, silences some checks.
  struct Region {
    Location::Point Begin, End;
    /// What is between its brackets, if it has them.
    std::optional<llvm::SmallVector<llvm::StringRef, 2>> Globs;
  };

private:
  bool silenceAt(const Span &Where, llvm::StringRef Check);

  Sources &Files;
  llvm::StringMap<std::vector<Region>> Regions;
};

} // namespace fjcheck

#endif // FJCHECK_REPORT_SUPPRESSION_H
