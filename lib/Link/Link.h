//===- Link.h - From units to programs --------------------------*- C++ -*-===//

#ifndef FJCHECK_LINK_LINK_H
#define FJCHECK_LINK_LINK_H

#include "Core/Program.h"
#include "llvm/ADT/ArrayRef.h"
#include "llvm/ADT/STLFunctionalExtras.h"
#include "llvm/ADT/StringSet.h"
#include "llvm/Support/Error.h"
#include <set>

namespace fjcheck {

/// A unit in its binary form.
struct StoredUnit {
  /// The source or object file, for messages.
  std::string Name;
  std::string Bytes;
  /// What a proof that rests on it takes on trust, if anything.
  std::string Trusts;
  /// It is linked only for what it does to the others.
  bool IsContext = false;
  /// What a cache knows its bytes by, if it is in one.
  std::string Digest;
};

/// Code in C or assembly. It has no unit and makes no classes, so it touches
/// only what it names.
struct ForeignCode {
  llvm::StringSet<> Words;
  /// Some of it was not read, so it may name anything that is not mangled.
  bool IsIncomplete = false;

  bool mayName(llvm::StringRef Symbol) const;
};

/// What the real linker is told. Symbols are mangled names.
struct LinkOptions {
  /// `--wrap=SYMBOL`.
  std::vector<std::string> Wrapped;
  /// `--defsym=NEW=OLD`.
  std::vector<std::pair<std::string, std::string>> Aliases;
  /// The archives after `--whole-archive`.
  std::vector<std::string> WholeArchives;
  /// The user says that the inputs are all of the program.
  bool IsSaidToBeWhole = false;
  /// `--undefined=SYMBOL`.
  std::vector<std::string> Undefined;
  /// Finds the source files of a unit that was read from the named input.
  void (*FindSources)(Program &, llvm::StringRef) = nullptr;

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
    Outdated,   ///< Some units are an older release's: show it as a note.
  };
  Kind What = Conflict;
  std::string Text;
  /// Of the two definitions in a Conflict.
  Location Loc, OtherLoc;
};

struct LinkedProgram {
  Program Code;
  std::vector<LinkRemark> Remarks;
  /// What its proofs take on trust.
  std::set<std::string> Trusts;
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
/// different programs; every unit but those for context is in one at least. \p
/// Consume gets them in a fixed order, and a cast's verdict is the worst that
/// it gets.
llvm::Error linkDatabase(llvm::ArrayRef<StoredUnit> Units,
                         const ForeignCode &Foreign, const LinkOptions &Options,
                         llvm::function_ref<void(LinkedProgram)> Consume);

} // namespace fjcheck

#endif // FJCHECK_LINK_LINK_H
