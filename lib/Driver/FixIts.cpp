//===- FixIts.cpp - Fix-its that leave code that compiles -----------------===//

#include "Driver/FixIts.h"
#include "Driver/Standalone.h"
#include "clang/Basic/TargetInfo.h"
#include "clang/Frontend/FrontendActions.h"
#include "clang/Lex/HeaderSearch.h"
#include "clang/Lex/HeaderSearchOptions.h"
#include "clang/Lex/Preprocessor.h"
#include "clang/Lex/PreprocessorOptions.h"
#include "llvm/Support/Regex.h"

using namespace llvm;

namespace fjcheck {

using namespace clang;
using tooling::Replacement;

void widenToDeclaration(Note &Fix, Sources &Files) {
  Span &Where = Fix.Where;
  if (Where.Begin.Line != Where.End.Line || Where.Begin == Where.End)
    return;
  StringRef Line = Files.line(Where.File, Where.Begin.Line);
  StringRef Old = Line.slice(Where.Begin.Column - 1, Where.End.Column - 1);
  if (Old.empty())
    return;
  // The declaration may start on the line above.
  uint32_t FirstLine = std::max(Where.Begin.Line - 1, 1U);
  const char *Start = Files.line(Where.File, FirstLine).data();
  SmallVector<StringRef> Groups;
  if (!Regex("(^|[^[:alnum:]_:])(" + Regex::escape(Old) +
             ")( +const)? *[*&] *(const +)?[[:alnum:]_]+ *[=({][[:space:]]*"
             "([a-z]+_cast *<|\\() *(const +)?$")
           .match(StringRef(Start, Old.data() - Start), &Groups))
    return;
  StringRef Declared = Groups[2];
  Fix.Text += std::string(Declared.end(), Old.begin()) + Fix.Text;
  Where.Caret = Where.Begin =
      Declared.data() < Line.data()
          ? Location::Point{FirstLine, uint32_t(Declared.data() - Start) + 1}
          : Location::Point{Where.Begin.Line,
                            uint32_t(Declared.data() - Line.data()) + 1};
}

std::optional<Replacement> replacementFor(const Note &Fix, Sources &Files) {
  ArrayRef<StringRef> Lines = Files.lines(Fix.Where.File);
  if (!Fix.Where.Begin.Line || Fix.Where.End.Line > Lines.size())
    return std::nullopt;
  auto Offset = [&](Location::Point At) {
    return static_cast<unsigned>(Lines[At.Line - 1].data() - Lines[0].data()) +
           At.Column - 1;
  };
  return Replacement(Fix.Where.File, Offset(Fix.Where.Begin),
                     Offset(Fix.Where.End) - Offset(Fix.Where.Begin), Fix.Text);
}

Expected<EditedTexts> editedTexts(const Edits &All) {
  EditedTexts Texts;
  for (const auto &[Path, Changes] : All) {
    ErrorOr<std::unique_ptr<MemoryBuffer>> Old = MemoryBuffer::getFile(Path);
    if (!Old)
      return createFileError(Path, Old.getError());
    if (Error E = tooling::applyAllReplacements((*Old)->getBuffer(), Changes)
                      .moveInto(Texts[Path]))
      return std::move(E);
  }
  return Texts;
}

/// A command to parse what \p PP has. clang-tidy does not share its own.
static std::shared_ptr<CompilerInvocation>
invocationLike(const Preprocessor &PP, StringRef MainFile) {
  auto Invocation = std::make_shared<CompilerInvocation>();
  Invocation->getLangOpts() = PP.getLangOpts();
  Invocation->getTargetOpts() = PP.getTargetInfo().getTargetOpts();
  Invocation->getFileSystemOpts() = PP.getFileManager().getFileSystemOpts();
  Invocation->getHeaderSearchOpts() =
      PP.getHeaderSearchInfo().getHeaderSearchOpts();
  Invocation->getPreprocessorOpts() = PP.getPreprocessorOpts();
  Invocation->getPreprocessorOpts().clearRemappedFiles();
  Invocation->getDiagnosticOpts().Warnings =
      PP.getDiagnostics().getDiagnosticOptions().Warnings;
  Invocation->getDiagnosticOpts().IgnoreWarnings = true;
  FrontendOptions &Frontend = Invocation->getFrontendOpts();
  Frontend.Inputs.emplace_back(MainFile, Language::CXX);
  // The plugin joins every compile in the process; this one it cannot fail.
  Frontend.PluginArgs["fjcheck"] = {"config-file=/dev/null"};
  return Invocation;
}

static bool compilesWith(const Edits &All, const Preprocessor &PP) {
  const SourceManager &Manager = PP.getSourceManager();
  OptionalFileEntryRef Main =
      Manager.getFileEntryRefForID(Manager.getMainFileID());
  std::optional<EditedTexts> Texts = expectedToOptional(editedTexts(All));
  if (!Main || !Texts)
    return false;
  std::shared_ptr<CompilerInvocation> Invocation =
      invocationLike(PP, Main->getName());
  for (const auto &[Path, Text] : *Texts)
    Invocation->getPreprocessorOpts().addRemappedFile(
        Path, MemoryBuffer::getMemBufferCopy(Text, Path).release());
  StandaloneDiagnostics Quiet(nulls(), /*Colour=*/false);
  std::unique_ptr<CompilerInstance> Compiler = Quiet.createCompiler(
      std::move(Invocation), &PP.getFileManager().getVirtualFileSystem());
  Compiler->setVerboseOutputStream(nulls());
  SyntaxOnlyAction Parse;
  return Compiler->ExecuteAction(Parse);
}

void dropBreakingFixes(MutableArrayRef<Finding> Findings,
                       const Preprocessor &PP) {
  Sources Files;
  Edits Accepted;
  for (Finding &F : Findings) {
    std::optional<Replacement> Change = replacementFor(F.Fix, Files);
    Edits Tried = Accepted;
    if (Change && !errorToBool(Tried[F.Fix.Where.File].add(*Change)) &&
        compilesWith(Tried, PP))
      Accepted = std::move(Tried);
    else
      F.Fix = {};
  }
}

} // namespace fjcheck
