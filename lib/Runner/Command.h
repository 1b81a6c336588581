//===- Command.h - How one file is compiled ---------------------*- C++ -*-===//

#ifndef FJCHECK_RUNNER_COMMAND_H
#define FJCHECK_RUNNER_COMMAND_H

#include "llvm/ADT/ArrayRef.h"
#include "llvm/ADT/StringRef.h"
#include <string>
#include <vector>

namespace fjcheck {

struct Command {
  enum Kind : uint8_t {
    Cxx,
    CxxDialect, ///< CUDA, HIP or Objective-C++, which Lower does not know.
    C,          ///< Or Objective-C.
    Assembly,
    Other,
    NoCode, ///< A precompiled header or a resource.
  };

  /// Absolute.
  std::string File, Directory;
  std::vector<std::string> Arguments;
  /// It may be another compiler's, so what Clang does not know is dropped.
  bool IsFromDatabase = false;
  Kind Language = Cxx;
  /// The name of the compiler that builds it, unless that is Clang.
  std::string OtherCompiler;
  /// It would be reported on, but for --exclude.
  bool IsExcluded = false;
};

/// The language of \p File when the first \p Position of \p Arguments come
/// before it.
Command::Kind languageOf(llvm::StringRef File,
                         const std::vector<std::string> &Arguments,
                         size_t Position);

/// Reads a database's entry as its compiler would, and gives a command for
/// Clang for each file that it compiles. \p Before goes ahead of its flags.
std::vector<Command> commandsOf(Command Entry,
                                llvm::ArrayRef<std::string> Before);

/// All that a parse depends on, apart from the disk.
std::string commandKey(const Command &C);

/// What a proof about the file takes on trust, if anything. Compilers differ in
/// their macros, and in the order of a call's arguments.
std::string trustIn(const Command &C);

std::string absolutePath(llvm::StringRef Path, llvm::StringRef Folder = {});

} // namespace fjcheck

#endif // FJCHECK_RUNNER_COMMAND_H
