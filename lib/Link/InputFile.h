//===- InputFile.h - What a linker's input holds ----------------*- C++ -*-===//

#ifndef FJCHECK_LINK_INPUTFILE_H
#define FJCHECK_LINK_INPUTFILE_H

#include "Link/Interface.h"

namespace fjcheck {

/// An object, an archive's member, a shared library or an executable.
struct Module {
  enum Kind : uint8_t { Object, SharedLibrary, Executable };
  struct Address {
    std::string Symbol;
    uint64_t Value = 0;
    bool IsStrong = false;
  };

  Kind What = Object;
  std::string Name;
  std::vector<StoredUnit> Units;
  Interface Symbols;
  /// Of a linked file, as far as it is not stripped: where its visible
  /// functions are, and the names of its source files.
  std::vector<Address> Functions;
  std::vector<std::string> Sources;
};

struct InputFile {
  bool IsArchive = false;
  std::vector<Module> Modules;
};

/// An error names the file, and the member.
llvm::Expected<InputFile> readInputFile(llvm::StringRef Path);

} // namespace fjcheck

#endif // FJCHECK_LINK_INPUTFILE_H
