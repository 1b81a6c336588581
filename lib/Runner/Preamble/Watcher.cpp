//===- Watcher.cpp - What a parse does, as a preamble's events ------------===//

#include "Runner/Preamble/Watcher.h"
#include "Runner/Preamble/Uses.h"
#include "clang/AST/DeclCXX.h"
#include "clang/Lex/HeaderSearch.h"

using namespace clang;

namespace fjcheck {

PreambleWatcher::PreambleWatcher(Preprocessor &PP)
    : PP(PP), Sources(PP.getSourceManager()) {
  PP.setPreprocessToken(true);
  PP.setTokenWatcher([this](const Token &T) { noteToken(T); });
}

bool PreambleWatcher::enterHeader(const Header &H, SourceLocation At) {
  HeaderSearch &Search = PP.getHeaderSearchInfo();
  ConstSearchDirIterator Folder = nullptr;
  OptionalFileEntryRef File =
      H.IsPath
          ? PP.getFileManager().getOptionalFileRef(H.Name, true)
          : PP.LookupFile(At, H.Name, /*isAngled=*/true, nullptr, nullptr,
                          &Folder, nullptr, nullptr, nullptr, nullptr, nullptr);
  if (!File)
    return false;
  SrcMgr::CharacteristicKind Kind = Search.getFileDirFlavor(*File);
  NextIsStandard = isSystem(Kind) && H.IsStandard;
  Order.beginStep(NextIsStandard);
  bool IsFirst = false;
  if (ByEntry.contains(&File->getFileEntry()) ||
      !Search.ShouldEnterIncludeFile(PP, *File, /*isImport=*/false,
                                     /*ModulesEnabled=*/false, nullptr,
                                     IsFirst))
    return true;
  NextIsTop = true;
  return !PP.EnterSourceFile(Sources.createFileID(*File, At, Kind), Folder, At,
                             IsFirst);
}

bool PreambleWatcher::enterMain(StringRef Path) {
  OptionalFileEntryRef File =
      PP.getFileManager().getOptionalFileRef(Path, true);
  if (!File || ByEntry.contains(&File->getFileEntry()))
    return false;
  FileID Main = Sources.createFileID(*File, SourceLocation(), SrcMgr::C_User);
  Sources.setMainFileID(Main);
  PP.markIncluded(*File);
  Order.beginMain();
  NextIsStandard = false;
  NextIsTop = true;
  return !PP.EnterSourceFile(Main, nullptr, SourceLocation());
}

bool PreambleWatcher::isSound() const {
  return !IsTied && !Braces && !IsInDeclaration &&
         !PP.getDiagnostics().hasErrorOccurred();
}

PreambleWatcher::FileIndex PreambleWatcher::indexOf(SourceLocation Loc) const {
  if (Loc.isInvalid())
    return NoFile;
  auto It = ByID.find(Sources.getFileID(Sources.getExpansionLoc(Loc)));
  return It == ByID.end() ? NoFile : It->second;
}

void PreambleWatcher::need(FileIndex F) {
  if (F != NoFile && !(Open.back().IsStandard && Order.isStandard(F)))
    Order.note({Event::Macro, F});
}

//===----------------------------------------------------------------------===//
// Files
//===----------------------------------------------------------------------===//

void PreambleWatcher::InclusionDirective(SourceLocation, const Token &,
                                         StringRef Name, bool, CharSourceRange,
                                         OptionalFileEntryRef File, StringRef,
                                         StringRef, const Module *, bool,
                                         SrcMgr::CharacteristicKind Kind) {
  if (!isWatching() || !File)
    return;
  bool IsOwn = !isSystem(PP.getHeaderSearchInfo().getFileDirFlavor(*File));
  NextIsStandard = Open.back().IsStandard ||
                   (!IsOwn && isStandardHeader(Name, File->getName()));
  // The project has a header of the same name as one of the library's.
  if (Open.back().IsStandard && IsOwn) {
    IsTied = true;
    Order.note({Event::Spoil});
  }
  auto Known = ByEntry.find(&File->getFileEntry());
  if (Known == ByEntry.end())
    return;
  NextIsStandard |= Order.isStandard(Known->second);
  if (!Order.isStandard(Known->second) &&
      FoundAs[Known->second] != std::pair(File->getName(), isSystem(Kind)))
    Order.note({Event::Differ, Known->second});
}

void PreambleWatcher::noteInclude(Event::Kind What, FileIndex Included) {
  if (Included == NoFile)
    return;
  OpenFile From = Open.back();
  if (From.IsStandard && From.Index != NoFile && !Order.isInMain())
    Order.addEdge(From.Index, Included);
  // The library has braces of its own round some of its headers.
  Order.note({What, Included, /*IsNested=*/Braces && !From.IsStandard});
  // The parser looks one token ahead before it ends a declaration.
  TokensToSettle = 2;
}

void PreambleWatcher::FileSkipped(const FileEntryRef &File, const Token &,
                                  SrcMgr::CharacteristicKind) {
  if (auto Known = ByEntry.find(&File.getFileEntry());
      isWatching() && Known != ByEntry.end())
    noteInclude(Event::Skip, Known->second);
}

void PreambleWatcher::LexedFileChanged(FileID ID, LexedFileChangeReason Reason,
                                       SrcMgr::CharacteristicKind Kind, FileID,
                                       SourceLocation) {
  bool IsTop = std::exchange(NextIsTop, false);
  if (!IsTop && !isWatching())
    return;
  if (Reason == LexedFileChangeReason::ExitFile) {
    if (Open.size() == 1 || !Open.end()[-2].IsStandard)
      leaveStandardHeader();
    return Open.pop_back();
  }
  FileIndex Index = NoFile, Owner = NoFile;
  if (OptionalFileEntryRef File = Sources.getFileEntryRefForID(ID)) {
    if (auto Known = ByEntry.find(&File->getFileEntry());
        Known != ByEntry.end()) {
      Index = Known->second;
      Owner = Open.back().Owner;
    } else if (!Order.isInMain()) {
      Index = Owner = Order.addFile(NextIsStandard);
      ByEntry[&File->getFileEntry()] = Index;
      FoundAs.emplace_back(File->getName(), isSystem(Kind));
    }
  }
  if (!Order.isInMain())
    ByID[ID] = Owner;
  if (NextIsStandard)
    StandardIDs.insert(ID);
  if (!IsTop)
    noteInclude(Event::Enter, Index);
  else
    TokensToSettle = 1;
  Open.push_back({Index, Owner, NextIsStandard});
}

void PreambleWatcher::FileChanged(SourceLocation Loc, FileChangeReason Reason,
                                  SrcMgr::CharacteristicKind, FileID) {
  // A real main file could not make itself a system header.
  if (Reason == SystemHeaderPragma && Sources.isWrittenInMainFile(Loc))
    IsTied = true;
}

//===----------------------------------------------------------------------===//
// Macros
//===----------------------------------------------------------------------===//

/// What the name means must not be the doing of a file that is yet to come.
void PreambleWatcher::noteName(const IdentifierInfo *Name) {
  if (FileIndex Here = Open.back().Owner; !Order.isInMain())
    if (auto &Files = Names[Name].Mentions;
        Files.empty() || Files.back() != Here)
      Files.push_back(Here);
  if (Name->hadMacroDefinition())
    if (auto It = Names.find(Name); It != Names.end())
      need(It->second.Changer);
}

/// No file that is yet to come may have been parsed without this change.
void PreambleWatcher::noteChange(const IdentifierInfo *Macro, FileIndex By) {
  auto It = Names.find(Macro);
  if (It == Names.end())
    return;
  for (FileIndex F : It->second.Mentions)
    need(F);
  It->second.Changer = By;
}

void PreambleWatcher::noteDirective(const IdentifierInfo *Macro,
                                    const MacroInfo *Old) {
  if (!isWatching())
    return;
  if (!Open.back().IsStandard)
    return noteChange(Macro, Open.back().Owner);
  Touched.try_emplace(Macro, Old, NoFile).first->second.second =
      Open.back().Owner;
}

/// Such a header counts as a whole, as it defines `assert` or `NULL` again and
/// again, and leaves them as they were.
void PreambleWatcher::leaveStandardHeader() {
  for (auto [Macro, Touch] : Touched) {
    const MacroInfo *Old = Touch.first, *New = PP.getMacroInfo(Macro);
    if (Old && New ? !Old->isIdenticalTo(*New, PP, /*Syntactically=*/false)
                   : Old != New)
      noteChange(Macro, Touch.second);
  }
  Touched.clear();
}

void PreambleWatcher::MacroExpands(const Token &Name, const MacroDefinition &,
                                   SourceRange, const MacroArgs *) {
  const IdentifierInfo *Macro = Name.getIdentifierInfo();
  if (!Order.isInMain())
    IsTied |=
        Macro->isStr("__BASE_FILE__") || Macro->isStr("__INCLUDE_LEVEL__");
  if (!isWatching())
    return;
  noteName(Macro);
  if (Macro->isStr("__COUNTER__"))
    Order.note({Event::Code});
}

void PreambleWatcher::MacroDefined(const Token &Name,
                                   const MacroDirective *New) {
  const MacroDirective *Old = New->getPrevious();
  noteDirective(Name.getIdentifierInfo(),
                Old && Old->isDefined() ? Old->getMacroInfo() : nullptr);
}

void PreambleWatcher::MacroUndefined(const Token &Name,
                                     const MacroDefinition &Old,
                                     const MacroDirective *) {
  if (Old)
    noteDirective(Name.getIdentifierInfo(), Old.getMacroInfo());
}

void PreambleWatcher::PragmaDirective(SourceLocation Loc,
                                      PragmaIntroducerKind) {
  if (!isWatching() || Open.back().IsStandard)
    return;
  auto [File, Offset] = Sources.getDecomposedSpellingLoc(Loc);
  StringRef Line = Sources.getBufferData(File).substr(Offset).split('\n').first;
  if (Line.contains("_macro") || Line.contains("poison") ||
      Line.contains("include_alias"))
    Order.note({Event::Spoil});
}

//===----------------------------------------------------------------------===//
// Code
//===----------------------------------------------------------------------===//

void PreambleWatcher::noteToken(const Token &T) {
  // Clang counts just the tokens that go to the parser.
  bool IsCode = std::exchange(Tokens, PP.getTokenCount()) != PP.getTokenCount();
  if (IsCode && TokensToSettle && !--TokensToSettle) {
    Order.note({Event::Settle});
    HasCaughtUp = Order.hasCaughtUp();
  }
  if (!isWatching())
    return;
  if (IsCode)
    noteCode(T);
  if (!T.isAnnotation() && T.isNot(tok::raw_identifier))
    if (const IdentifierInfo *Name = T.getIdentifierInfo())
      noteName(Name);
}

void PreambleWatcher::noteCode(const Token &T) {
  Order.note({Event::Code});
  Braces += int{T.is(tok::l_brace)} - int{T.is(tok::r_brace)};
  if (!T.isAnnotation())
    IsInDeclaration = !T.isOneOf(tok::semi, tok::r_brace);
  // Such as `#pragma pack`.
  else if (!Open.back().IsStandard &&
           !T.isOneOf(tok::annot_pragma_loop_hint, tok::annot_pragma_vis,
                      tok::annot_pragma_unused))
    Order.note({Event::Spoil});
}

void PreambleWatcher::noteDeclaration(const Decl *D) {
  if (HasCaughtUp || !Order.mayShowTooMuch())
    return;
  FileID Home = Sources.getFileID(Sources.getExpansionLoc(D->getLocation()));
  if (Home.isInvalid() || StandardIDs.contains(Home))
    return;
  forEachUse(D, [&](const Decl *Used) {
    // A builtin is declared wherever it is first used.
    if (Used->isImplicit() && !isa<UsingShadowDecl>(Used))
      return;
    if (FileIndex F = indexOf(Used->getLocation());
        F != NoFile && Order.isStandard(F))
      Order.note({Event::Declare, F});
  });
}

} // namespace fjcheck
