//===- Tidy.cpp - The entry point for clang-tidy --------------------------===//

#include "Checks/Check.h"
#include "Driver/Diagnostics.h"
#include "Driver/FixIts.h"
#include "Driver/Pipeline.h"
#include "Lower/Lower.h"
#include "clang-tidy/ClangTidyCheck.h"
#include "clang-tidy/ClangTidyModule.h"
#include "llvm/Config/llvm-config.h"
#if LLVM_VERSION_MAJOR < 22
#include "clang-tidy/ClangTidyModuleRegistry.h"
#endif

using namespace llvm;

namespace fjcheck {

using namespace clang;
using namespace clang::tidy;

/// The entries `fjcheck.NAME` of clang-tidy's `CheckOptions`.
static std::vector<Setting> settingsIn(const ClangTidyOptions &Tidy) {
  std::vector<Setting> Settings;
  for (const auto &[Key, Entry] : Tidy.CheckOptions)
    if (StringRef Name = Key; Name.consume_front("fjcheck."))
      Settings.push_back({Name.str(), Entry.Value});
  return Settings;
}

static Expected<std::vector<Finding>>
findingsIn(ASTContext &Context, StringRef File, std::vector<Setting> Settings) {
  // It is clang-tidy that turns checks on; a `.fjcheck` may turn them off.
  Configuration Config(std::move(Settings), Plugin, {.Checks = "*"});
  Expected<Options> O = optionsForUnit(Config, File);
  if (!O)
    return O.takeError();
  O->Infer.OnlyFaults = false;
  Program P = lower(Context, purposeOf(*O));
  Expected<Results> R = judge(P, *O, outs());
  if (!R)
    return R.takeError();
  Sources Files;
  if (Error E = selectFindings(*R, *O, Config, Files))
    return std::move(E);
  if (Error E = publish(*R, *O, Config, Files))
    return std::move(E);
  return std::move(R->Findings);
}

namespace {

/// The findings in one unit, worked out by the first check that asks.
using SharedFindings = std::optional<std::vector<Finding>>;

class TidyCheck : public ClangTidyCheck {
public:
  TidyCheck(StringRef Name, ClangTidyContext *Context,
            std::shared_ptr<SharedFindings> Findings)
      : ClangTidyCheck(Name, Context), Name(Name),
        Settings(settingsIn(Context->getOptions())),
        Findings(std::move(Findings)) {}

  bool isLanguageVersionSupported(const LangOptions &Language) const override {
    return Language.CPlusPlus;
  }
  void registerPPCallbacks(const SourceManager &, Preprocessor *Own,
                           Preprocessor *) override {
    PP = Own;
  }
  void registerMatchers(ast_matchers::MatchFinder *Finder) override {
    Finder->addMatcher(ast_matchers::translationUnitDecl(), this);
  }

  void check(const ast_matchers::MatchFinder::MatchResult &Match) override {
    SourceManager &Manager = *Match.SourceManager;
    if (!*Findings)
      *Findings = find(*Match.Context);
    for (const Finding &F : **Findings) {
      if (F.Check != Name)
        continue;
      {
        DiagnosticBuilder Warning =
            diag(translate(Manager, F.Where.File, F.Where.Caret), "%0",
                 F.IsError ? DiagnosticIDs::Error : DiagnosticIDs::Warning);
        Warning << F.Message << translate(Manager, F.Where);
        if (F.Fix.Where)
          Warning << FixItHint::CreateReplacement(
              translate(Manager, F.Fix.Where), F.Fix.Text);
      }
      for (const Note &N : F.Notes)
        diag(translate(Manager, N.Where.File, N.Where.Caret), "%0",
             DiagnosticIDs::Note)
            << N.Text;
    }
  }

private:
  std::vector<Finding> find(ASTContext &Context) {
    if (Context.getDiagnostics().hasUncompilableErrorOccurred())
      return {};
    std::vector<Finding> Found;
    if (Error E =
            findingsIn(Context, getCurrentMainFile(), Settings).moveInto(Found))
      diag("%0", DiagnosticIDs::Error) << toString(std::move(E));
    dropBreakingFixes(Found, *PP);
    return Found;
  }

  std::string Name;
  std::vector<Setting> Settings;
  const Preprocessor *PP = nullptr;
  std::shared_ptr<SharedFindings> Findings;
};

class TidyModule : public ClangTidyModule {
public:
  void addCheckFactories(ClangTidyCheckFactories &Factories) override {
    // clang-tidy makes the checks anew for each unit, after dropping the old.
    auto Current = std::make_shared<std::weak_ptr<SharedFindings>>();
    for (const fjcheck::Check &C : allChecks())
      Factories.registerCheckFactory(
          C.Name, [Current](StringRef Name, ClangTidyContext *Context) {
            std::shared_ptr<SharedFindings> Findings = Current->lock();
            if (!Findings)
              *Current = Findings = std::make_shared<SharedFindings>();
            return std::make_unique<TidyCheck>(Name, Context,
                                               std::move(Findings));
          });
  }
};

} // namespace

static ClangTidyModuleRegistry::Add<TidyModule>
    Entry("fjcheck-module", "Adds the fjcheck-* checks.");

} // namespace fjcheck
