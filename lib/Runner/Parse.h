//===- Parse.h - From a compile command to a unit ---------------*- C++ -*-===//

#ifndef FJCHECK_RUNNER_PARSE_H
#define FJCHECK_RUNNER_PARSE_H

#include "Core/Program.h"
#include "Lower/Lower.h"
#include "Runner/Commands.h"
#include "Runner/Dependencies.h"
#include <map>

namespace fjcheck {

struct Parsed {
  /// Absent if the file does not compile; Errors then holds Clang's
  /// diagnostics.
  std::optional<Program> Unit;
  std::string Errors;
  Dependencies Read;
};

/// The files as a parse is to see them.
struct Disk {
  /// Text to use in place of files.
  std::map<std::string, std::string> Overrides;
  Checkout Here;
};

/// Changes the working directory.
Parsed parse(const Command &C, Purpose For, const Disk &From);

/// Stands among a file's words for those that could not be read.
constexpr llvm::StringLiteral UnreadWords = "*";

/// The words of a file in another language, with spaces between. Changes the
/// working directory.
std::string wordsOf(const Command &C, const Disk &From, Dependencies &Read);

} // namespace fjcheck

#endif // FJCHECK_RUNNER_PARSE_H
