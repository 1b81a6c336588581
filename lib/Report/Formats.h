//===- Formats.h - The forms that results are written in --------*- C++ -*-===//

#ifndef FJCHECK_REPORT_FORMATS_H
#define FJCHECK_REPORT_FORMATS_H

#include "Checks/Results.h"
#include "Support/Files.h"
#include "llvm/ADT/DenseMap.h"

namespace fjcheck {

/// The report of a failed run keeps the casts of the report at \p Replaced.
void writeJson(const Results &R, Sources &Files, llvm::StringRef Replaced,
               llvm::raw_ostream &OS);
void writeSarif(const Results &R, Sources &Files, llvm::raw_ostream &OS);
void writeCodeQuality(const Results &R, Sources &Files, llvm::raw_ostream &OS);
void writeHtml(const Results &R, Sources &Files, llvm::raw_ostream &OS);

/// The likeliest suspects, the causes and places that leave the most casts
/// unproved, and then the count of each verdict.
void writeSummary(const Results &R, llvm::raw_ostream &OS);
/// The functions that cost the most steps.
void writeCosts(const Results &R, llvm::raw_ostream &OS);
/// The lines to paste, if there is a guard.
std::string guardCode(const GuardText &Guard);
/// Why a cast has its verdict.
void writeExplanation(const CastRecord &Cast, Sources &Files,
                      llvm::raw_ostream &OS);

/// The place of each suspect in their order, from 1.
using SuspectRanks = llvm::DenseMap<const CastRecord *, unsigned>;
SuspectRanks rankSuspects(const Results &R);

/// `file:line:column`.
std::string placeName(const Span &Where);

} // namespace fjcheck

#endif // FJCHECK_REPORT_FORMATS_H
