//===- LineFilter.h - clang-tidy's --line-filter ----------------*- C++ -*-===//

#ifndef FJCHECK_RUNNER_LINEFILTER_H
#define FJCHECK_RUNNER_LINEFILTER_H

#include "llvm/ADT/StringRef.h"
#include "llvm/Support/Error.h"
#include <string>
#include <vector>

namespace fjcheck {

class LineFilter {
public:
  struct Entry {
    /// The end of a path.
    std::string Name;
    /// The first and last of each range. With none, all the lines pass.
    std::vector<std::vector<unsigned>> Lines;
  };

  /// Reads `[{"name": "a.cpp", "lines": [[1, 3], [5, 7]]}, {"name": "b.h"}]`.
  static llvm::Expected<LineFilter> parse(llvm::StringRef Text);

  /// Whether a line from \p First to \p Last passes. With no entries, all do.
  bool passes(llvm::StringRef File, unsigned First, unsigned Last) const;
  bool empty() const { return Entries.empty(); }

private:
  std::vector<Entry> Entries;
};

} // namespace fjcheck

#endif // FJCHECK_RUNNER_LINEFILTER_H
