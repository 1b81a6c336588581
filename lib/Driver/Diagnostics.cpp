//===- Diagnostics.cpp - Findings as Clang diagnostics --------------------===//

#include "Driver/Diagnostics.h"
#include "Driver/Standalone.h"
#include "Report/Formats.h"
#include "clang/Basic/FileManager.h"
#include "clang/Basic/SourceManager.h"
#include "clang/Frontend/TextDiagnosticPrinter.h"
#include "llvm/Support/Process.h"

using namespace llvm;

namespace fjcheck {

using namespace clang;

SourceLocation translate(SourceManager &Manager, StringRef File,
                         Location::Point At) {
  OptionalFileEntryRef Entry =
      Manager.getFileManager().getOptionalFileRef(displayPath(File));
  if (!Entry || !At.Line || !At.Column)
    return {};
  return Manager.translateLineCol(
      Manager.getOrCreateFileID(*Entry, SrcMgr::C_User), At.Line, At.Column);
}

CharSourceRange translate(SourceManager &Manager, const Span &Where) {
  return CharSourceRange::getCharRange(
      translate(Manager, Where.File, Where.Begin),
      translate(Manager, Where.File, Where.End));
}

static void report(SourceManager &Manager, DiagnosticsEngine::Level Level,
                   const Span &Where, std::string Text, const Note &Fix = {}) {
  DiagnosticsEngine &Engine = Manager.getDiagnostics();
  SourceLocation Caret = translate(Manager, Where.File, Where.Caret);
  if (Caret.isInvalid() && Where)
    Text = placeName(Where) + ": " + Text;
  DiagnosticBuilder Builder =
      Engine.Report(Caret, Engine.getCustomDiagID(Level, "%0"));
  Builder << Text;
  if (CharSourceRange Range = translate(Manager, Where); Range.isValid())
    Builder << Range;
  if (CharSourceRange Range = translate(Manager, Fix.Where); Range.isValid())
    Builder << FixItHint::CreateReplacement(Range, Fix.Text);
}

void report(ArrayRef<Finding> Findings, SourceManager &Manager) {
  const DiagnosticsEngine &Engine = Manager.getDiagnostics();
  for (const Finding &F : Findings) {
    if (Engine.getIgnoreAllWarnings())
      return;
    bool IsError = F.IsError || Engine.getWarningsAsErrors();
    report(Manager,
           IsError ? DiagnosticsEngine::Error : DiagnosticsEngine::Warning,
           F.Where, F.Message + " [" + F.Check + "]", F.Fix);
    for (const Note &N : F.Notes)
      report(Manager, DiagnosticsEngine::Note, N.Where, N.Text);
  }
}

void printFindings(ArrayRef<Finding> Findings, raw_ostream &OS) {
  StandaloneDiagnostics Diagnostics(OS, OS.has_colors() &&
                                            !sys::Process::GetEnv("NO_COLOR"));
  FileManager Files({});
  SourceManager Manager(Diagnostics.Engine, Files);
  // Clang looks for a file among those that the main one leads to.
  Manager.setMainFileID(Manager.createFileID(MemoryBuffer::getMemBuffer("")));
  LangOptions Language;
  Diagnostics.Printer.BeginSourceFile(Language, nullptr);
  report(Findings, Manager);
  Diagnostics.Printer.EndSourceFile();
}

} // namespace fjcheck
