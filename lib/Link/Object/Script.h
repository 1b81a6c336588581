//===- Script.h - Linker scripts that stand for files -----------*- C++ -*-===//

#ifndef FJCHECK_LINK_OBJECT_SCRIPT_H
#define FJCHECK_LINK_OBJECT_SCRIPT_H

#include "llvm/ADT/StringRef.h"
#include "llvm/Support/Error.h"
#include <string>
#include <vector>

namespace fjcheck {

struct LinkerScript {
  /// Files and other scripts, and libraries as `-lNAME`.
  std::vector<std::string> Inputs;
  /// As for `-L` and `--undefined`.
  std::vector<std::string> Folders, Undefined;
};

/// Whether \p Path is a text that starts with a linker's command.
bool isLinkerScript(llvm::StringRef Path);

/// Fails on a script that lays out sections or defines symbols, as that may
/// change which code a name leads to.
llvm::Expected<LinkerScript> readLinkerScript(llvm::StringRef Path);

} // namespace fjcheck

#endif // FJCHECK_LINK_OBJECT_SCRIPT_H
