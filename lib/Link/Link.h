//===- Link.h - From units to programs --------------------------*- C++ -*-===//

#ifndef FJCHECK_LINK_LINK_H
#define FJCHECK_LINK_LINK_H

#include "Core/Program.h"
#include "llvm/ADT/ArrayRef.h"
#include "llvm/ADT/STLFunctionalExtras.h"
#include "llvm/Support/Error.h"

namespace fjcheck {

/// A unit in its binary form.
struct StoredUnit {
  /// The source or object file, for messages.
  std::string Name;
  std::string Bytes;
};

/// What the real linker is told. Symbols are mangled names.
struct LinkOptions {
  /// `--wrap=SYMBOL`.
  std::vector<std::string> Wrapped;
  /// `--defsym=NEW=OLD`.
  std::vector<std::pair<std::string, std::string>> Aliases;

  /// Where `--wrap` sends a reference to \p Symbol.
  std::string wrapped(llvm::StringRef Symbol) const;
  /// The symbol whose definition \p Symbol has.
  llvm::StringRef aliased(llvm::StringRef Symbol) const;
};

/// Something that the user should know about a link.
struct LinkRemark {
  enum Kind : uint8_t {
    Conflict,   ///< Two definitions of one name differ: show it as a warning.
    UnseenCode, ///< Code without a unit is linked in: show it as a note.
  };
  Kind What = Conflict;
  std::string Text;
  /// Of the two definitions in a Conflict.
  Location Loc, OtherLoc;
};

struct LinkedProgram {
  Program Code;
  std::vector<LinkRemark> Remarks;
  /// It was read from an executable, which is a whole program.
  bool IsExecutable = false;
  /// It holds code that has no unit, so it is not whole, whoever says so.
  bool HasUnseenCode = false;

  bool isWhole(bool Claimed) const {
    return (Claimed || IsExecutable) && !HasUnseenCode;
  }
};

/// Links the units of a compilation database, which does not say what is linked
/// with what. Units with a `main` each, or with clashing definitions, go to
/// different programs; every unit is in one at least. \p Consume gets them in a
/// fixed order, and a cast's verdict is the worst that it gets.
llvm::Error linkDatabase(llvm::ArrayRef<StoredUnit> Units,
                         const LinkOptions &Options,
                         llvm::function_ref<void(LinkedProgram)> Consume);

/// Links objects, archives, shared libraries, executables and bare units as the
/// real linker would. Each executable makes a program of its own, with the
/// other files. An error names its file.
llvm::Error linkFiles(llvm::ArrayRef<std::string> Paths,
                      const LinkOptions &Options,
                      llvm::function_ref<void(LinkedProgram)> Consume);

} // namespace fjcheck

#endif // FJCHECK_LINK_LINK_H
