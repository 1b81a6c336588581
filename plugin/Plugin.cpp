//===- Plugin.cpp - The entry point for Clang -----------------------------===//

#include "Core/Binary/Binary.h"
#include "Driver/BuildInputs.h"
#include "Driver/ClangCompat.h"
#include "Driver/Diagnostics.h"
#include "Driver/FixIts.h"
#include "Driver/Pipeline.h"
#include "Driver/PortablePaths.h"
#include "Link/Object/UnitSection.h"
#include "Lower/Lower.h"
#include "Report/Formats.h"
#include "clang/AST/ASTConsumer.h"
#include "clang/Frontend/CompilerInstance.h"
#include "clang/Frontend/FrontendPluginRegistry.h"
#include "clang/Frontend/Utils.h"
#include "llvm/Support/CrashRecoveryContext.h"
#include "llvm/Support/Path.h"
#include "llvm/Support/PrettyStackTrace.h"
#include "llvm/Support/TimeProfiler.h"
#include "llvm/Support/WithColor.h"
#include <csignal>
#include <cstdio>
#include <dlfcn.h>

using namespace llvm;

namespace fjcheck {

using namespace clang;

static void reportError(DiagnosticsEngine &Engine, Error E) {
  Engine.Report(Engine.getCustomDiagID(DiagnosticsEngine::Error, "fjcheck: %0"))
      << toString(std::move(E));
}

/// LLVM's handler would run on the stack that has just overflowed.
static void enableCrashRecovery() {
  CrashRecoveryContext::Enable();
  struct sigaction Handler;
  sigaction(SIGSEGV, nullptr, &Handler);
  Handler.sa_flags |= SA_ONSTACK;
  sigaction(SIGSEGV, &Handler, nullptr);
}

namespace {

class Consumer : public ASTConsumer {
public:
  Consumer(CompilerInstance &Compiler, StringRef File, Configuration Config,
           Options O)
      : Compiler(Compiler), File(File), Config(std::move(Config)),
        O(std::move(O)) {}

  /// The AST is only read, so the compile can go on after a fault of ours.
  void HandleTranslationUnit(ASTContext &Context) override {
    if (Context.getDiagnostics().hasUncompilableErrorOccurred())
      return publishFailure("'" + File + "' does not compile");
    enableCrashRecovery();
    const void *Trace = SavePrettyStackState();
    if (CrashRecoveryContext().RunSafely([&] { check(Context); }))
      return;
    RestorePrettyStackState(Trace);
    WithColor::note(errs(), "fjcheck")
        << "the analysis of '" << File
        << "' crashed and is left out; running 'fjcheck' on it gives a trace\n";
    publishFailure("the analysis of '" + File + "' crashed");
  }

private:
  Program lowerAndEmbed(ASTContext &Context) {
    PortableNames Names(Context.getLangOpts(), File);
    Program P = lower(Context, Purpose::Storing,
                      [&](StringRef Path, bool IsSystemHeader) {
                        return Names.nameOf(Path, IsSystemHeader);
                      });
    // This consumer runs before the code generator, which takes one more
    // declaration.
    Compiler.getASTConsumer().HandleTopLevelDecl(DeclGroupRef(
        compat::fileScopeAssembly(Context, embeddingAssembly(writeUnit(P)))));
    Names.restore(P);
    return P;
  }

  void check(ASTContext &Context) {
    DiagnosticsEngine &Engine = Context.getDiagnostics();
    TimeTraceScope Scope("fjcheck");
    if (!Compiler.getDependencyOutputOpts().OutputFile.empty())
      addDependencies(Compiler.getPreprocessor(), Config);
    Program P = O.Embed ? lowerAndEmbed(Context) : lower(Context, purposeOf(O));
    Expected<Results> R = judge(P, O, outs());
    if (!R)
      return reportError(Engine, R.takeError());
    Sources Files;
    if (Error E = selectFindings(*R, O, Config, Files))
      reportError(Engine, std::move(E));
    if (Error E = publish(*R, O, Config, Files))
      reportError(Engine, std::move(E));
    // Fix-its that are only shown are not worth another parse.
    if (Compiler.getDiagnosticOpts().ShowParseableFixits ||
        Compiler.getFrontendOpts().ProgramAction == frontend::FixIt)
      dropBreakingFixes(R->Findings, Compiler.getPreprocessor());
    report(R->Findings, Context.getSourceManager());
    if (O.Stats)
      writeCosts(*R, errs());
  }

  /// Replaces the reports of an earlier compile, which would pass for this
  /// one's.
  void publishFailure(std::string Message) {
    Results R{.Failures = {{File, std::move(Message)}}};
    Sources Files;
    if (Error E = publish(R, O, Config, Files))
      reportError(Compiler.getDiagnostics(), std::move(E));
  }

  CompilerInstance &Compiler;
  std::string File;
  Configuration Config;
  Options O;
};

class Action : public PluginASTAction {
public:
  ActionType getActionType() override { return AddBeforeMainAction; }

  bool ParseArgs(const CompilerInstance &,
                 const std::vector<std::string> &Arguments) override {
    for (StringRef Argument : Arguments) {
      auto [Name, Value] = Argument.ltrim('-').split('=');
      Settings.push_back({Name.str(), Argument.contains('=')
                                          ? std::optional(Value.str())
                                          : std::nullopt});
    }
    return true;
  }

  std::unique_ptr<ASTConsumer> CreateASTConsumer(CompilerInstance &Compiler,
                                                 StringRef File) override {
    frontend::ActionKind Main = Compiler.getFrontendOpts().ProgramAction;
    if (!Compiler.getLangOpts().CPlusPlus || Main == frontend::GeneratePCH)
      return std::make_unique<ASTConsumer>();
    Configuration Config(Settings, Plugin);
    Expected<Options> O = optionsForUnit(Config, File);
    if (!O) {
      reportError(Compiler.getDiagnostics(), O.takeError());
      return std::make_unique<ASTConsumer>();
    }
    return std::make_unique<Consumer>(Compiler, File, std::move(Config),
                                      std::move(*O));
  }

protected:
  std::vector<Setting> Settings;
};

/// Takes the place of `-E`, in which Clang would give a plugin no say.
class CacheKeyAction : public Action {
public:
  ActionType getActionType() override { return ReplaceAction; }
  bool usesPreprocessorOnly() const override { return true; }
  bool hasPCHSupport() const override { return true; }

  void ExecuteAction() override {
    CompilerInstance &Compiler = getCompilerInstance();
    std::unique_ptr<raw_ostream> OS = Compiler.createDefaultOutputFile(
        /*Binary=*/true, getCurrentFileOrBufferName());
    if (!OS)
      return;
    DoPrintPreprocessedInput(Compiler.getPreprocessor(), OS.get(),
                             Compiler.getPreprocessorOutputOpts());
    if (Compiler.getLangOpts().CPlusPlus)
      writeCacheKey(Compiler.getPreprocessor(), getCurrentFileOrBufferName(),
                    Configuration(Settings, Plugin), *OS);
  }
};

} // namespace

/// Uses nothing of the host but its C interface, as it may be another version.
static bool isOurClang() {
  unsigned Major = 0;
  using GetVersion = void (*)(unsigned *, unsigned *, unsigned *);
  if (auto Get =
          reinterpret_cast<GetVersion>(dlsym(RTLD_DEFAULT, "LLVMGetVersion")))
    Get(&Major, nullptr, nullptr);
  return Major == CLANG_VERSION_MAJOR;
}

/// glibc gives a constructor the arguments of the process.
__attribute__((constructor)) static void registerWithHost(int Argc,
                                                          const char **Argv) {
  if (!isOurClang()) {
    std::fprintf(stderr,
                 "fjcheck: error: this plugin needs Clang %d; use clang++-%d "
                 "or fjcheck-clang++\n",
                 CLANG_VERSION_MAJOR, CLANG_VERSION_MAJOR);
    std::_Exit(1);
  }
  // The checks for clang-tidy need its symbols, so they are a module apart.
  Dl_info Self;
  if (dlsym(RTLD_DEFAULT, "_ZTVN5clang4tidy14ClangTidyCheckE") &&
      dladdr(reinterpret_cast<void *>(&isOurClang), &Self)) {
    SmallString<256> Tidy(sys::path::parent_path(Self.dli_fname));
    sys::path::append(Tidy, "FJCheckTidy.so");
    if (!dlopen(Tidy.c_str(), RTLD_LAZY))
      errs() << "fjcheck: error: " << dlerror() << '\n';
    return;
  }
  if (isPreprocessingForCcache({Argv, Argv + Argc})) {
    static FrontendPluginRegistry::Add<CacheKeyAction> Entry(
        "fjcheck", "Adds to ccache's key");
    return;
  }
  static FrontendPluginRegistry::Add<Action> Entry("fjcheck",
                                                   "Judges downcasts");
}

} // namespace fjcheck
