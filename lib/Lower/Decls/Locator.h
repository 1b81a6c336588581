//===- Locator.h - From Clang's source locations to Core's ------*- C++ -*-===//

#ifndef FJCHECK_LOWER_DECLS_LOCATOR_H
#define FJCHECK_LOWER_DECLS_LOCATOR_H

#include "Lower/Lower.h"
#include "clang/Basic/SourceLocation.h"
#include "llvm/ADT/DenseMap.h"

namespace clang {
class LangOptions;
} // namespace clang

namespace fjcheck::lowering {

class Locator {
public:
  Locator(Program &P, const clang::SourceManager &Sources,
          const clang::LangOptions &Language)
      : P(P), Sources(Sources), Language(Language) {}

  void nameFilesBy(FileNamer Namer) { Name = Namer; }
  StringId mainFileName();

  /// Where the user sees the tokens \p Range: in a macro's argument if they are
  /// spelled there, and otherwise where the macro is used.
  Location locate(clang::SourceLocation Caret, clang::SourceRange Range);
  Location locate(clang::SourceLocation Token) { return locate(Token, Token); }
  /// The first character of the first string that is written at or after \p
  /// Loc.
  Location firstStringAfter(clang::SourceLocation Loc);
  /// The other places at which clang-tidy would look for a NOLINT for \p Range:
  /// where each macro that it comes through is spelled, innermost first.
  std::vector<Location> macroSpellings(clang::SourceRange Range);

private:
  StringId nameOf(llvm::StringRef Path, clang::SourceLocation In);
  StringId fileName(clang::FileID File);
  void followLineMarkers(Location &Loc, clang::SourceLocation Caret);
  Location::Point point(clang::FileID File, unsigned Offset) const;
  unsigned tokenLength(clang::SourceLocation Token) const;
  clang::SourceLocation lastFileToken(clang::SourceLocation Token) const;

  Program &P;
  const clang::SourceManager &Sources;
  const clang::LangOptions &Language;
  FileNamer Name;
  llvm::DenseMap<clang::FileID, StringId> FileNames;
};

} // namespace fjcheck::lowering

#endif // FJCHECK_LOWER_DECLS_LOCATOR_H
