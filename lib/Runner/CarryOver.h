//===- CarryOver.h - Verdicts that outlive an edit --------------*- C++ -*-===//
//
// Most edits to comments and layout change nothing in a unit but its places.
// The last verdicts then stand, and only have to follow their lines.
//
//===----------------------------------------------------------------------===//

#ifndef FJCHECK_RUNNER_CARRYOVER_H
#define FJCHECK_RUNNER_CARRYOVER_H

#include "Link/Link.h"
#include "Runner/Jobs.h"

namespace fjcheck {

// Below, a Setting is all that a judgement depends on but the units' bytes.

std::string keyWithUnits(llvm::StringRef Setting,
                         llvm::ArrayRef<StoredUnit> Units);

/// Makes \p Units the ones that the next run compares with.
void noteAsLatest(JobRunner &Runs, llvm::StringRef Setting,
                  llvm::ArrayRef<StoredUnit> Units);

/// If \p Units are the latest ones with lines moved, puts the outcome of \p
/// Judge in the cache, and returns true.
bool carryOver(JobRunner &Runs, const Job &Judge, llvm::StringRef Setting,
               llvm::ArrayRef<StoredUnit> Units);

} // namespace fjcheck

#endif // FJCHECK_RUNNER_CARRYOVER_H
