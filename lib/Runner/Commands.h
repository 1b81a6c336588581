//===- Commands.h - What to compile, and how --------------------*- C++ -*-===//

#ifndef FJCHECK_RUNNER_COMMANDS_H
#define FJCHECK_RUNNER_COMMANDS_H

#include "Checks/Results.h"
#include "Driver/Configuration.h"
#include "Runner/Command.h"

namespace fjcheck {

struct Commands {
  std::vector<Command> Compile;
  /// One line for each reason that files are left out by design.
  std::vector<std::string> Skipped;
  std::vector<FailureRecord> Failed;
  /// What else a whole program is made of: the C++ files that were not named
  /// or are excluded, and the files in other languages.
  std::vector<Command> Context, Foreign;
  /// A file that the program may hold, and whose C++ cannot be read.
  std::string Missing;
  /// The folder of the database, if there is one.
  std::string Folder;
};

/// The commands for the files and folders in \p Paths, or for the whole
/// database if there are none. With no \p Flags and no -p, a database is looked
/// for above the first path, and a `compile_flags.txt` above each other file.
llvm::Expected<Commands>
findCommands(llvm::ArrayRef<std::string> Paths,
             const std::optional<std::vector<std::string>> &Flags,
             const Options &O, Configuration &Config);

} // namespace fjcheck

#endif // FJCHECK_RUNNER_COMMANDS_H
