//===- PortablePaths.h - Paths in a unit that may be moved ------*- C++ -*-===//
//
// An object file may be used in another checkout than the one that made it, so
// its unit names files from the top of the build, and they are found again when
// it is read.
//
//===----------------------------------------------------------------------===//

#ifndef FJCHECK_DRIVER_PORTABLEPATHS_H
#define FJCHECK_DRIVER_PORTABLEPATHS_H

#include "Core/Program.h"

namespace clang {
class LangOptions;
} // namespace clang

namespace fjcheck {

/// Names the files of the unit that is being compiled.
class PortableNames {
public:
  PortableNames(const clang::LangOptions &Language, llvm::StringRef MainFile);

  /// What `-ffile-prefix-map` makes of \p Path, or else the way to it from the
  /// top of the build. The machine's own headers keep their paths.
  std::string nameOf(llvm::StringRef Path, bool IsSystemHeader);
  /// Puts the paths back in place of the names.
  void restore(Program &P) const;

private:
  const clang::LangOptions &Language;
  std::string MainFile, Top;
  llvm::StringMap<std::string> Paths;
};

/// Gives the files of \p Unit, which was read from \p Input, the paths that
/// they have here. A file that is not found keeps its name.
void findSources(Program &Unit, llvm::StringRef Input);

} // namespace fjcheck

#endif // FJCHECK_DRIVER_PORTABLEPATHS_H
