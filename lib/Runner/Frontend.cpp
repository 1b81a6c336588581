//===- Frontend.cpp - Clang's front end, as the runner uses it ------------===//

#include "Runner/Frontend.h"
#include "Driver/Installation.h"
#include "Driver/Standalone.h"
#include "clang/AST/DeclGroup.h"
#include "clang/Frontend/FrontendAction.h"
#include "clang/Lex/HeaderSearchOptions.h"
#include "clang/Lex/PreprocessorOptions.h"

using namespace llvm;

namespace fjcheck {

using namespace clang;

bool LowerConsumer::shouldSkipFunctionBody(Decl *D) {
  return Skipped.shouldSkip(D);
}

bool LowerConsumer::HandleTopLevelDecl(DeclGroupRef Group) {
  for (const Decl *D : Group)
    Skipped.noteTopLevel(D);
  return true;
}

void LowerConsumer::HandleTranslationUnit(ASTContext &Context) {
  if (Context.getDiagnostics().hasErrorOccurred() || Skipped.areMissed(Context))
    return;
  Result.Unit =
      Context.getLangOpts().CPlusPlus ? lower(Context, For) : Program();
}

/// Leaves of a build's command just what it takes to parse.
static void trim(CompilerInvocation &Invocation, const Command &C) {
  FrontendOptions &Frontend = Invocation.getFrontendOpts();
  Frontend.Plugins.clear();
  Frontend.AddPluginActions.clear();
  Frontend.PluginArgs.clear();
  Frontend.DisableFree = false;
  Invocation.getHeaderSearchOpts().AddPath(installedPath("include"),
                                           frontend::After,
                                           /*IsFramework=*/false,
                                           /*IgnoreSysRoot=*/true);
  Invocation.getDependencyOutputOpts() = DependencyOutputOptions();
  Invocation.getDiagnosticOpts().IgnoreWarnings = true;
  Invocation.getDiagnosticOpts().ShowColors = false;
  // A build's precompiled header may be stale, unbuilt or another compiler's.
  // Build systems name its source too, or put that beside it.
  PreprocessorOptions &Preprocessor = Invocation.getPreprocessorOpts();
  StringRef Source =
      StringRef(Preprocessor.ImplicitPCHInclude).rsplit('.').first;
  if (C.IsFromDatabase && !Source.empty()) {
    if (Preprocessor.Includes.empty() && sys::fs::exists(Source))
      Preprocessor.Includes.push_back(Source.str());
    if (!Preprocessor.Includes.empty() ||
        !sys::fs::exists(Preprocessor.ImplicitPCHInclude))
      Preprocessor.ImplicitPCHInclude.clear();
  }
  // These choose only among instructions, and GCC has values that Clang lacks.
  // But a precompiled header must be read as it was written.
  if (Preprocessor.ImplicitPCHInclude.empty()) {
    Invocation.getTargetOpts().TuneCPU.clear();
    Invocation.getTargetOpts().FPMath.clear();
  }
}

std::shared_ptr<CompilerInvocation>
invocationFor(const Command &C, const Disk &From, Parsed &Result) {
  if (std::error_code Failure = sys::fs::set_current_path(C.Directory)) {
    Result.Errors =
        "cannot enter '" + C.Directory + "': " + Failure.message() + "\n";
    return nullptr;
  }
  // The path of Clang leads to its resource directory and to the C++ library.
  std::vector<const char *> Arguments{FJCHECK_CLANG, "-w"};
  for (const std::string &Argument : drop_begin(C.Arguments))
    Arguments.push_back(Argument.c_str());
  raw_string_ostream Errors(Result.Errors);
  StandaloneDiagnostics Diagnostics(Errors, /*Colour=*/false);
  std::shared_ptr<CompilerInvocation> Invocation = Diagnostics.createInvocation(
      Arguments, recordingFileSystem(Result.Read, From.Here));
  if (!Invocation ||
      (!C.IsFromDatabase && Diagnostics.Engine.hasErrorOccurred()))
    return nullptr;
  Result.Errors.clear();
  trim(*Invocation, C);
  return Invocation;
}

bool isOpaque(const CompilerInvocation &Invocation) {
  return !Invocation.getPreprocessorOpts().ImplicitPCHInclude.empty() ||
         Invocation.getLangOpts().Modules;
}

bool execute(const Command &C, const Disk &From, FrontendAction &Action,
             function_ref<void(CompilerInvocation &)> Adjust, Parsed &Result) {
  std::shared_ptr<CompilerInvocation> Invocation =
      invocationFor(C, From, Result);
  if (!Invocation)
    return false;
  for (const auto &[Path, Text] : From.Overrides)
    Invocation->getPreprocessorOpts().addRemappedFile(
        Path, MemoryBuffer::getMemBufferCopy(Text, Path).release());
  Adjust(*Invocation);
  bool IsOpaque = isOpaque(*Invocation);

  raw_string_ostream Errors(Result.Errors);
  StandaloneDiagnostics Compiling(Errors, /*Colour=*/false);
  std::unique_ptr<CompilerInstance> Compiler = Compiling.createCompiler(
      std::move(Invocation), recordingFileSystem(Result.Read, From.Here));
  Compiler->setVerboseOutputStream(nulls());
  bool Succeeded = Compiler->ExecuteAction(Action);
  // With no dependencies, nothing is cached.
  if (IsOpaque)
    Result.Read.clear();
  return Succeeded;
}

} // namespace fjcheck
