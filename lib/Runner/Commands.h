//===- Commands.h - What to compile, and how --------------------*- C++ -*-===//

#ifndef FJCHECK_RUNNER_COMMANDS_H
#define FJCHECK_RUNNER_COMMANDS_H

#include "Checks/Results.h"
#include "Driver/Options.h"
#include "Runner/Command.h"

namespace fjcheck {

struct Commands {
  std::vector<Command> Compile;
  /// One line for each file that is left out by design.
  std::vector<std::string> Skipped;
  std::vector<FailureRecord> Failed;
  /// What else a whole program is made of: the C++ files of the database that
  /// were not named, and its files in other languages.
  std::vector<Command> Context, Foreign;
  /// A file that the program may hold, and whose C++ cannot be read.
  std::string Missing;
  /// The folder of the database, if there is one.
  std::string Folder;
};

/// The commands for \p Files, or for the whole database if there are none. With
/// no \p Flags and no -p, a database is looked for above the first file.
llvm::Expected<Commands>
findCommands(llvm::ArrayRef<std::string> Files,
             const std::optional<std::vector<std::string>> &Flags,
             const Options &O);

} // namespace fjcheck

#endif // FJCHECK_RUNNER_COMMANDS_H
