//===- Tidy.cpp - The entry point for clang-tidy --------------------------===//

#include "Checks/Check.h"
#include "Driver/Diagnostics.h"
#include "Driver/Pipeline.h"
#include "Lower/Lower.h"
#include "Report/Suppression.h"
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

namespace {

/// The findings in one unit, worked out by the first check that asks.
using SharedFindings = std::optional<std::vector<Finding>>;

class TidyCheck : public ClangTidyCheck {
public:
  TidyCheck(StringRef Name, ClangTidyContext *Context,
            std::shared_ptr<SharedFindings> Findings)
      : ClangTidyCheck(Name, Context), Name(Name),
        Findings(std::move(Findings)) {}

  bool isLanguageVersionSupported(const LangOptions &Language) const override {
    return Language.CPlusPlus;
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
            diag(translate(Manager, F.Where.File, F.Where.Caret), "%0");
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
    Expected<fjcheck::Options> O = optionsFor(getCurrentMainFile(), {}, Plugin);
    if (O)
      O->Infer.WholeProgram = false;
    Program P = lower(Context, O ? purposeOf(*O) : Purpose::Faults);
    Expected<Results> R = O ? judge(P, *O, nulls()) : O.takeError();
    if (!R) {
      diag("%0", DiagnosticIDs::Error) << toString(R.takeError());
      return {};
    }
    Sources Files;
    erase_if(R->Findings,
             [&](const Finding &F) { return isSilenced(F, Files); });
    R->normalize();
    return std::move(R->Findings);
  }

  std::string Name;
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
