//===- CommandLine.h - The runner's arguments -------------------*- C++ -*-===//

#ifndef FJCHECK_RUNNER_COMMANDLINE_H
#define FJCHECK_RUNNER_COMMANDLINE_H

#include "Driver/Options.h"

namespace fjcheck {

struct CommandLine {
  /// `link`, `contract`, or empty.
  std::string Subcommand;
  std::vector<Setting> Settings;
  /// A library is here as `-lNAME`, since its place among them matters.
  std::vector<std::string> Files;
  /// What follows `--`, if that is there.
  std::optional<std::vector<std::string>> Flags;
};

/// An argument `@FILE` stands for the words of that file.
llvm::Expected<CommandLine>
splitCommandLine(llvm::ArrayRef<const char *> Arguments);

/// Puts the file of each library in place of its name, and the files of each
/// linker script in place of that.
llvm::Error resolveInputs(CommandLine &Line, Options &O);

} // namespace fjcheck

#endif // FJCHECK_RUNNER_COMMANDLINE_H
