//===- Source.h - Texts, and messages that point into them ------*- C++ -*-===//

#ifndef FJCHECK_TOOLS_FJC_SOURCE_H
#define FJCHECK_TOOLS_FJC_SOURCE_H

#include "llvm/ADT/Twine.h"
#include "llvm/Support/Error.h"
#include <optional>
#include <string>

namespace fjc {

/// A file or an argument, in UTF-8.
struct Source {
  std::string Name, Text;

  /// Reads a file, or `-` for the standard input. Prints why if it cannot.
  static std::optional<Source> read(llvm::StringRef Path);

  /// `name:line:column`
  std::string position(size_t Offset) const;
  /// Prints a message, the line of \p Offset and a caret.
  void report(size_t Offset, llvm::StringRef Severity,
              const llvm::Twine &Message) const;
  /// Prints a SyntaxError, whose offset is \p Base too high.
  void report(llvm::Error Fault, size_t Base = 0) const;
};

/// Prints an error that has no place.
void reportError(const llvm::Twine &Message);

} // namespace fjc

#endif // FJCHECK_TOOLS_FJC_SOURCE_H
