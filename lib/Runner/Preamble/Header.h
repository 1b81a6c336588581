//===- Header.h - One step of a preamble ------------------------*- C++ -*-===//

#ifndef FJCHECK_RUNNER_PREAMBLE_HEADER_H
#define FJCHECK_RUNNER_PREAMBLE_HEADER_H

#include "llvm/ADT/StringRef.h"
#include <string>

namespace fjcheck {

struct Header {
  /// What to look up as `<Name>`, or else a path.
  std::string Name;
  bool IsPath = false;
  /// It is the standard library's, so it may be parsed earlier than it stands.
  bool IsStandard = false;
  /// A guess at how many it adds to a parse.
  size_t Tokens = 0;

  bool operator==(const Header &) const = default;
};

/// Whether `<Name>`, a system header at \p Path, is one of C++, C or POSIX.
/// Their standards let them be included in any order, and include one another.
bool isStandardHeader(llvm::StringRef Name, llvm::StringRef Path);

} // namespace fjcheck

#endif // FJCHECK_RUNNER_PREAMBLE_HEADER_H
