//===- LineHashes.h - GitHub's names for the lines of a file ----*- C++ -*-===//

#ifndef FJCHECK_REPORT_LINEHASHES_H
#define FJCHECK_REPORT_LINEHASHES_H

#include "llvm/ADT/ArrayRef.h"
#include "llvm/ADT/StringRef.h"
#include <string>
#include <vector>

namespace fjcheck {

/// The `primaryLocationLineHash` of each line, by which code scanning follows
/// an alert from one commit to the next. GitHub's upload step computes it too,
/// and warns of any that differs.
std::vector<std::string> lineHashes(llvm::ArrayRef<llvm::StringRef> Lines);

} // namespace fjcheck

#endif // FJCHECK_REPORT_LINEHASHES_H
