//===- CommandLine.h - The runner's arguments -------------------*- C++ -*-===//

#ifndef FJCHECK_RUNNER_COMMANDLINE_H
#define FJCHECK_RUNNER_COMMANDLINE_H

#include "Driver/Options.h"

namespace fjcheck {

struct CommandLine {
  /// `link`, `contract`, or empty.
  std::string Subcommand;
  std::vector<Setting> Settings;
  std::vector<std::string> Files;
  /// What follows `--`, if that is there.
  std::optional<std::vector<std::string>> Flags;
};

CommandLine splitCommandLine(llvm::ArrayRef<const char *> Arguments);

} // namespace fjcheck

#endif // FJCHECK_RUNNER_COMMANDLINE_H
