//===- PathSet.h - Files and folders, however spelled -----------*- C++ -*-===//

#ifndef FJCHECK_DRIVER_PATHSET_H
#define FJCHECK_DRIVER_PATHSET_H

#include "llvm/ADT/ArrayRef.h"
#include "llvm/ADT/StringMap.h"
#include "llvm/ADT/StringSet.h"
#include "llvm/Support/Regex.h"
#include <string>
#include <vector>

namespace fjcheck {

/// \p Path from the root, with the symbolic links in it followed.
std::string realPath(llvm::StringRef Path);

/// Whether \p Path stands for the paths that it matches.
bool isWildcard(llvm::StringRef Path);

/// Holds some files, and all that is below some folders.
class PathSet {
public:
  PathSet() = default;
  explicit PathSet(llvm::ArrayRef<std::string> Paths);

  /// In a wildcard, `*` matches any text and `?` any character.
  void insert(llvm::StringRef Path);
  bool contains(llvm::StringRef File) const;

private:
  llvm::StringSet<> Members;
  std::vector<llvm::Regex> Wildcards;
  mutable llvm::StringMap<bool> Answers;
};

} // namespace fjcheck

#endif // FJCHECK_DRIVER_PATHSET_H
