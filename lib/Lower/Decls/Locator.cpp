//===- Locator.cpp - From Clang's source locations to Core's --------------===//

#include "Lower/Decls/Locator.h"
#include "clang/Basic/CharInfo.h"
#include "clang/Basic/FileManager.h"
#include "clang/Basic/SourceManager.h"
#include "clang/Lex/Lexer.h"
#include "llvm/Support/Path.h"

using namespace clang;

namespace fjcheck::lowering {

StringId Locator::nameOf(StringRef Path, SourceLocation In) {
  return Name ? P.intern(Name(Path, Sources.isInSystemHeader(In)))
              : P.intern(Path);
}

StringId Locator::mainFileName() {
  StringId Main = fileName(Sources.getMainFileID());
  return Main ? Main : P.intern("<stdin>");
}

StringId Locator::fileName(FileID File) {
  auto [It, IsNew] = FileNames.try_emplace(File);
  if (!IsNew)
    return It->second;
  if (OptionalFileEntryRef Entry = Sources.getFileEntryRefForID(File)) {
    SmallString<256> Path(Entry->getName());
    Sources.getFileManager().makeAbsolutePath(Path);
    llvm::sys::path::remove_dots(Path, /*remove_dot_dot=*/true);
    // Dropping ".." after a symbolic link names another file.
    if (Entry->getName().contains("..") &&
        !(Sources.getFileManager().getOptionalFileRef(Path) == Entry))
      Path = Sources.getFileManager().getCanonicalName(*Entry);
    It->second = nameOf(Path, Sources.getLocForStartOfFile(File));
  }
  return It->second;
}

Location::Point Locator::point(FileID File, unsigned Offset) const {
  return {Sources.getLineNumber(File, Offset),
          Sources.getColumnNumber(File, Offset)};
}

unsigned Locator::tokenLength(SourceLocation Token) const {
  // Nearly every range ends in a bracket or a name, which need no lexer.
  const char *Start = Sources.getCharacterData(Token), *End = Start;
  if (*Start == ')' || *Start == ']' || *Start == '}')
    return 1;
  if (isAsciiIdentifierStart(*Start)) {
    while (isAsciiIdentifierContinue(*End))
      ++End;
    if (clang::isASCII(*End) && *End != '"' && *End != '\'' && *End != '\\')
      return End - Start;
  }
  return Lexer::MeasureTokenLength(Token, Sources, Language);
}

SourceLocation Locator::lastFileToken(SourceLocation Token) const {
  while (Token.isMacroID())
    Token = Sources.isMacroArgExpansion(Token)
                ? Sources.getImmediateSpellingLoc(Token)
                : Sources.getImmediateExpansionRange(Token).getEnd();
  return Token;
}

/// Preprocessed input, such as a distcc server gets, is gone by the time that
/// its unit is linked. Its paths stay relative, as the folder is another's.
void Locator::followLineMarkers(Location &Loc, SourceLocation Caret) {
  PresumedLoc Source = Sources.getPresumedLoc(Caret);
  if (Source.isInvalid())
    return;
  Loc.File = nameOf(
      llvm::sys::path::remove_leading_dotslash(Source.getFilename()), Caret);
  uint32_t Shift = Source.getLine() - Loc.Caret.Line;
  for (Location::Point *At : {&Loc.Caret, &Loc.Begin, &Loc.End})
    At->Line += Shift;
}

Location Locator::locate(SourceLocation Caret, SourceRange Range) {
  if (Caret.isInvalid())
    return {};
  Caret = Sources.getFileLoc(Caret);
  auto [File, CaretOffset] = Sources.getDecomposedLoc(Caret);
  StringId Path = fileName(File);
  if (!Path)
    return {};

  // An end that macros put elsewhere is replaced by the caret.
  unsigned Begin, End;
  if (Range.isInvalid() ||
      !Sources.isInFileID(Sources.getFileLoc(Range.getBegin()), File, &Begin) ||
      Begin > CaretOffset)
    Begin = CaretOffset;
  SourceLocation Last = lastFileToken(Range.getEnd());
  if (Last.isInvalid() || !Sources.isInFileID(Last, File, &End) ||
      End < CaretOffset) {
    Last = Caret;
    End = CaretOffset;
  }

  Location::Point First = point(File, Begin);
  Location::Point Middle =
      CaretOffset == Begin ? First : point(File, CaretOffset);
  Location Result{Path, Middle, First, point(File, End + tokenLength(Last))};
  if (P.str(Path).ends_with(".ii"))
    followLineMarkers(Result, Caret);
  return Result;
}

Location Locator::firstStringAfter(SourceLocation Loc) {
  Loc = Sources.getExpansionLoc(Loc);
  StringRef Rest =
      StringRef(Sources.getCharacterData(Loc)).take_until([](char C) {
        return C == ';';
      });
  size_t Quote = Rest.find('"');
  if (Quote == StringRef::npos)
    return locate(Loc);
  StringRef Text = Rest.drop_front(Quote + 1);
  Text.consume_front("fjcheck:");
  Location Result = locate(Loc.getLocWithOffset(static_cast<int>(Quote)));
  Result.Caret.Column += Text.data() - Rest.data() - Quote;
  return Result;
}

std::vector<Location> Locator::macroSpellings(SourceRange Range) {
  std::vector<Location> Result;
  SourceLocation Shown = Sources.getFileLoc(Range.getBegin());
  auto Add = [&](SourceLocation Token) {
    if (Location Loc = Token == Shown ? Location() : locate(Token))
      Result.push_back(Loc);
  };
  SourceLocation At = Range.getBegin();
  for (; At.isMacroID(); At = Sources.getImmediateExpansionRange(At).getBegin())
    Add(Sources.getSpellingLoc(At));
  Add(At);
  return Result;
}

} // namespace fjcheck::lowering
