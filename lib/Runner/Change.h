//===- Change.h - What Git says has changed ---------------------*- C++ -*-===//

#ifndef FJCHECK_RUNNER_CHANGE_H
#define FJCHECK_RUNNER_CHANGE_H

#include "Driver/PathSet.h"
#include "llvm/Support/Error.h"
#include <map>
#include <optional>

namespace fjcheck {

/// How the working tree differs from a revision.
class Change {
public:
  /// Asks the repository that holds the working directory.
  static llvm::Expected<Change> since(llvm::StringRef Revision);

  bool isAdded(llvm::StringRef File) const { return Added.contains(File); }
  /// Whether a line from \p First to \p Last is new, or follows a deletion.
  bool touches(llvm::StringRef File, unsigned First, unsigned Last) const;
  /// The number that a line had, provided that it is not new.
  unsigned formerLine(llvm::StringRef File, unsigned Line) const;

  /// The text that each edited or deleted file had, by its real path.
  std::map<std::string, std::string> FormerTexts;

private:
  /// Lines from First on stand in place of Removed others.
  struct Hunk {
    unsigned First = 0, Inserted = 0, Removed = 0;
  };
  static std::vector<Hunk> parseHunks(llvm::StringRef Patch);
  llvm::ArrayRef<Hunk> hunksOf(llvm::StringRef File) const;

  PathSet Added;
  llvm::StringMap<std::vector<Hunk>> Hunks;
};

} // namespace fjcheck

#endif // FJCHECK_RUNNER_CHANGE_H
