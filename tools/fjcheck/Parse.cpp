//===- Parse.cpp - From a compile command to a unit -----------------------===//

#include "Parse.h"
#include "Driver/Standalone.h"
#include "Lower/Lower.h"
#include "Lower/SkippedBodies.h"
#include "clang/AST/ASTConsumer.h"
#include "clang/AST/DeclGroup.h"
#include "clang/Frontend/CompilerInstance.h"
#include "clang/Frontend/FrontendAction.h"
#include "clang/Lex/PreprocessorOptions.h"
#include "llvm/Support/xxhash.h"

using namespace llvm;

namespace fjcheck {

using namespace clang;

namespace {
class LowerConsumer : public ASTConsumer {
public:
  LowerConsumer(Parsed &Result, Purpose For) : Result(Result), For(For) {}

  bool shouldSkipFunctionBody(Decl *D) override {
    return Skipped.shouldSkip(D);
  }

  bool HandleTopLevelDecl(DeclGroupRef Group) override {
    for (const Decl *D : Group)
      Skipped.noteTopLevel(D);
    return true;
  }

  void HandleTranslationUnit(ASTContext &Context) override {
    if (Context.getDiagnostics().hasErrorOccurred() ||
        Skipped.areMissed(Context))
      return;
    Result.Unit =
        Context.getLangOpts().CPlusPlus ? lower(Context, For) : Program();
    const SourceManager &Manager = Context.getSourceManager();
    for (const auto &[File, Content] :
         make_range(Manager.fileinfo_begin(), Manager.fileinfo_end()))
      if (std::optional<StringRef> Text = Content->getBufferDataIfLoaded())
        Result.Read[absolutePath(File.getName())] = xxh3_64bits(*Text);
  }

private:
  Parsed &Result;
  Purpose For;
  SkippedBodies Skipped;
};

class LowerAction : public ASTFrontendAction {
public:
  LowerAction(Parsed &Result, Purpose For) : Result(Result), For(For) {}

  std::unique_ptr<ASTConsumer> CreateASTConsumer(CompilerInstance &,
                                                 StringRef) override {
    return std::make_unique<LowerConsumer>(Result, For);
  }

private:
  Parsed &Result;
  Purpose For;
};
} // namespace

/// Leaves of a build's command just what it takes to parse.
static void trim(CompilerInvocation &Invocation, const Command &C) {
  FrontendOptions &Frontend = Invocation.getFrontendOpts();
  Frontend.Plugins.clear();
  Frontend.AddPluginActions.clear();
  Frontend.PluginArgs.clear();
  Frontend.DisableFree = false;
  Invocation.getDependencyOutputOpts() = DependencyOutputOptions();
  Invocation.getDiagnosticOpts().IgnoreWarnings = true;
  Invocation.getDiagnosticOpts().ShowColors = false;
  // A build's precompiled header may be stale, unbuilt or another compiler's.
  // Build systems name its source too, or put that beside it.
  PreprocessorOptions &Preprocessor = Invocation.getPreprocessorOpts();
  StringRef Source =
      StringRef(Preprocessor.ImplicitPCHInclude).rsplit('.').first;
  if (!C.IsFromDatabase || Source.empty())
    return;
  if (Preprocessor.Includes.empty() && sys::fs::exists(Source))
    Preprocessor.Includes.push_back(Source.str());
  if (!Preprocessor.Includes.empty() ||
      !sys::fs::exists(Preprocessor.ImplicitPCHInclude))
    Preprocessor.ImplicitPCHInclude.clear();
}

static Parsed parseOnce(const Command &C, Purpose For,
                        const std::map<std::string, std::string> &Overrides,
                        bool SkipsBodies) {
  Parsed Result;
  if (std::error_code Failure = sys::fs::set_current_path(C.Directory)) {
    Result.Errors =
        "cannot enter '" + C.Directory + "': " + Failure.message() + "\n";
    return Result;
  }
  // The path of Clang leads to its resource directory and to the C++ library.
  std::vector<const char *> Arguments{FJCHECK_CLANG, "-w"};
  for (const std::string &Argument : drop_begin(C.Arguments))
    Arguments.push_back(Argument.c_str());
  raw_string_ostream Errors(Result.Errors);
  StandaloneDiagnostics Diagnostics(Errors, /*Colour=*/false);
  std::shared_ptr<CompilerInvocation> Invocation =
      Diagnostics.createInvocation(Arguments);
  if (!Invocation ||
      (!C.IsFromDatabase && Diagnostics.Engine.hasErrorOccurred()))
    return Result;
  Result.Errors.clear();
  trim(*Invocation, C);
  Invocation->getFrontendOpts().SkipFunctionBodies = SkipsBodies;
  for (const auto &[Path, Text] : Overrides)
    Invocation->getPreprocessorOpts().addRemappedFile(
        Path, MemoryBuffer::getMemBufferCopy(Text, Path).release());
  std::string Precompiled =
      Invocation->getPreprocessorOpts().ImplicitPCHInclude;

  StandaloneDiagnostics Compiling(Errors, /*Colour=*/false);
  std::unique_ptr<CompilerInstance> Compiler =
      Compiling.createCompiler(std::move(Invocation));
  Compiler->setVerboseOutputStream(nulls());
  LowerAction Action(Result, For);
  Compiler->ExecuteAction(Action);
  // What went into a precompiled header is not known, so nothing may be cached.
  if (!Precompiled.empty())
    Result.Read.clear();
  return Result;
}

Parsed parse(const Command &C, Purpose For,
             const std::map<std::string, std::string> &Overrides) {
  if (Parsed Quick = parseOnce(C, For, Overrides, /*SkipsBodies=*/true);
      Quick.Unit)
    return Quick;
  return parseOnce(C, For, Overrides, /*SkipsBodies=*/false);
}

} // namespace fjcheck
