//===- Commands.h - What to compile, and how --------------------*- C++ -*-===//

#ifndef FJCHECK_TOOLS_FJCHECK_COMMANDS_H
#define FJCHECK_TOOLS_FJCHECK_COMMANDS_H

#include "Driver/Options.h"

namespace fjcheck {

struct Command {
  /// Absolute.
  std::string File, Directory;
  std::vector<std::string> Arguments;
  /// It may be another compiler's, so what Clang does not know is dropped.
  bool IsFromDatabase = false;
};

struct Commands {
  std::vector<Command> Compile;
  /// One line for each file that is left out by design, and for each that
  /// fails.
  std::vector<std::string> Skipped, Failed;
  /// The folder of the database, if there is one.
  std::string Folder;
};

/// The commands for \p Files, or for the whole database if there are none. With
/// no \p Flags and no -p, a database is looked for above the first file.
llvm::Expected<Commands>
findCommands(llvm::ArrayRef<std::string> Files,
             const std::optional<std::vector<std::string>> &Flags,
             const Options &O);

std::string absolutePath(llvm::StringRef Path, llvm::StringRef Folder = {});

} // namespace fjcheck

#endif // FJCHECK_TOOLS_FJCHECK_COMMANDS_H
