//===- Places.h - Places as readers count them ------------------*- C++ -*-===//

#ifndef FJCHECK_REPORT_PLACES_H
#define FJCHECK_REPORT_PLACES_H

#include "Checks/Results.h"
#include "Support/Files.h"

namespace fjcheck {

/// A line of a source file as UTF-8, without a byte-order mark.
std::string readableLine(Sources &Files, llvm::StringRef Path, unsigned Number);

/// The readable line of \p Where, with each run of white space as one space.
std::string codeAt(const Span &Where, Sources &Files);

/// The extent of a Span, with columns that count the characters of readable
/// lines rather than bytes.
struct Region {
  Location::Point Begin, End;

  Region(const Span &Where, Sources &Files);
};

} // namespace fjcheck

#endif // FJCHECK_REPORT_PLACES_H
