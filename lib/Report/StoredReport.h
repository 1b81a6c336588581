//===- StoredReport.h - The report of an earlier run ------------*- C++ -*-===//

#ifndef FJCHECK_REPORT_STOREDREPORT_H
#define FJCHECK_REPORT_STOREDREPORT_H

#include "llvm/Support/JSON.h"

namespace fjcheck {

/// Where the report of a failed run keeps the casts of the one it replaces.
constexpr llvm::StringLiteral EarlierCastsKey = "earlier_casts";

/// The casts in the report at \p Path. If failed runs have replaced a report
/// there, those that it had.
llvm::Expected<llvm::json::Array> readStoredCasts(llvm::StringRef Path);

} // namespace fjcheck

#endif // FJCHECK_REPORT_STOREDREPORT_H
