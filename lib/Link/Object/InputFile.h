//===- InputFile.h - What a linker's input holds ----------------*- C++ -*-===//

#ifndef FJCHECK_LINK_OBJECT_INPUTFILE_H
#define FJCHECK_LINK_OBJECT_INPUTFILE_H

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
  /// What follows `_GLOBAL__sub_I_` in the names of its initialisers.
  std::vector<std::string> Initializers;
  /// How many functions the loader runs for it, at the start and at the end.
  size_t LoaderCalls = 0;
  /// What it offers the dynamic linker, and what it asks for.
  std::vector<std::string> Exports, Imports, Libraries;
  std::string SoName;

  bool isStripped() const { return What != Object && Sources.empty(); }
};

struct InputFile {
  bool IsArchive = false;
  /// All its members are linked, needed or not.
  bool IsWhole = false;
  std::vector<Module> Modules;
};

/// An error names the file, and the member.
llvm::Expected<InputFile> readInputFile(llvm::StringRef Path);

} // namespace fjcheck

#endif // FJCHECK_LINK_OBJECT_INPUTFILE_H
