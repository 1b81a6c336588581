//===- Watcher.h - What a parse does, as a preamble's events ----*- C++ -*-===//

#ifndef FJCHECK_RUNNER_PREAMBLE_WATCHER_H
#define FJCHECK_RUNNER_PREAMBLE_WATCHER_H

#include "Runner/Preamble/Header.h"
#include "Runner/Preamble/Order.h"
#include "clang/Lex/Preprocessor.h"

namespace clang {
class Decl;
} // namespace clang

namespace fjcheck {

/// Enters the headers of a preamble and then the main file, and tells a
/// PreambleOrder all that could make the order of the files matter. The
/// standard headers are trusted to agree with one another.
class PreambleWatcher : public clang::PPCallbacks {
public:
  explicit PreambleWatcher(clang::Preprocessor &PP);

  /// These are called between two lines of the file that drives the parse, at
  /// \p At. They fail if there is no such file.
  bool enterHeader(const Header &H, clang::SourceLocation At);
  bool enterMain(llvm::StringRef Path);
  /// Whether the steps so far are whole declarations that serve any file.
  bool isSound() const;
  /// Something has depended on which file is the main one, or on a header of
  /// the project's that poses as a standard one.
  bool isTied() const { return IsTied; }

  void noteDeclaration(const clang::Decl *D);
  PreambleOrder &order() { return Order; }

private:
  using Event = PreambleOrder::Event;
  using FileIndex = PreambleOrder::FileIndex;
  static constexpr FileIndex NoFile = PreambleOrder::NoFile;

  void InclusionDirective(clang::SourceLocation, const clang::Token &,
                          llvm::StringRef Name, bool, clang::CharSourceRange,
                          clang::OptionalFileEntryRef File, llvm::StringRef,
                          llvm::StringRef, const clang::Module *, bool,
                          clang::SrcMgr::CharacteristicKind Kind) override;
  void FileSkipped(const clang::FileEntryRef &File, const clang::Token &,
                   clang::SrcMgr::CharacteristicKind Kind) override;
  void LexedFileChanged(clang::FileID ID, LexedFileChangeReason Reason,
                        clang::SrcMgr::CharacteristicKind Kind, clang::FileID,
                        clang::SourceLocation) override;
  void FileChanged(clang::SourceLocation Loc, FileChangeReason Reason,
                   clang::SrcMgr::CharacteristicKind, clang::FileID) override;
  void PragmaDirective(clang::SourceLocation Loc,
                       clang::PragmaIntroducerKind) override;
  void MacroExpands(const clang::Token &Name, const clang::MacroDefinition &,
                    clang::SourceRange, const clang::MacroArgs *) override;
  void MacroDefined(const clang::Token &Name,
                    const clang::MacroDirective *New) override;
  void MacroUndefined(const clang::Token &Name,
                      const clang::MacroDefinition &Old,
                      const clang::MacroDirective *) override;

  void noteToken(const clang::Token &T);
  void noteCode(const clang::Token &T);
  void noteName(const clang::IdentifierInfo *Name);
  void noteDirective(const clang::IdentifierInfo *Macro,
                     const clang::MacroInfo *Old);
  void noteChange(const clang::IdentifierInfo *Macro, FileIndex By);
  void leaveStandardHeader();
  void noteInclude(Event::Kind What, FileIndex Included);
  /// The file must be reached, unless only the standard library is concerned.
  void need(FileIndex F);
  FileIndex indexOf(clang::SourceLocation Loc) const;
  bool isWatching() const { return !Open.empty() && !HasCaughtUp; }

  struct OpenFile {
    FileIndex Index = NoFile;
    /// Itself, or if it has been read before, whatever reads it again.
    FileIndex Owner = NoFile;
    bool IsStandard = false;
  };
  /// The files of the preamble that have to do with an identifier.
  struct NameUses {
    llvm::SmallVector<FileIndex, 2> Mentions;
    /// The last to give it a new meaning as a macro.
    FileIndex Changer = NoFile;
  };

  clang::Preprocessor &PP;
  clang::SourceManager &Sources;
  PreambleOrder Order;
  llvm::DenseMap<const clang::FileEntry *, FileIndex> ByEntry;
  llvm::DenseMap<clang::FileID, FileIndex> ByID;
  /// Of the main file's parse too.
  llvm::DenseSet<clang::FileID> StandardIDs;
  /// The name and the kind with which each file was first entered.
  std::vector<std::pair<llvm::StringRef, bool>> FoundAs;
  llvm::DenseMap<const clang::IdentifierInfo *, NameUses> Names;
  /// The macros that the open standard header has touched, each with its
  /// definition before that, and the last file to touch it.
  llvm::DenseMap<const clang::IdentifierInfo *,
                 std::pair<const clang::MacroInfo *, FileIndex>>
      Touched;
  /// The files that are being read, from a step's header or the main file in.
  llvm::SmallVector<OpenFile> Open;

  /// Of the file that is about to be entered.
  bool NextIsStandard = false, NextIsTop = false;
  unsigned Tokens = 0, Braces = 0, TokensToSettle = 0;
  bool IsInDeclaration = false, IsTied = false, HasCaughtUp = false;
};

} // namespace fjcheck

#endif // FJCHECK_RUNNER_PREAMBLE_WATCHER_H
