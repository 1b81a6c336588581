//===- Selection.cpp - Which findings are shown ---------------------------===//

#include "Driver/Selection.h"
#include "Checks/Check.h"
#include "Driver/PathSet.h"
#include "Report/Baseline.h"
#include "Report/Suppression.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/Regex.h"

using namespace llvm;

namespace fjcheck {

static bool filtersOut(const Options &O, StringRef Header) {
  return (!O.HeaderFilter.empty() && !Regex(O.HeaderFilter).match(Header)) ||
         (!O.ExcludeHeaderFilter.empty() &&
          Regex(O.ExcludeHeaderFilter).match(Header));
}

namespace {
/// What the configuration says of one file.
struct FileRules {
  const Options *Own = nullptr;
  bool IsExcluded = false, IsFilteredOut = false;
};

/// Works out the rules of each file once.
class RuleBook {
public:
  RuleBook(const Options &Judged, Configuration &Config)
      : Judged(Judged), Config(Config) {}

  const FileRules &of(StringRef File) {
    auto [It, IsNew] = Known.try_emplace(File);
    if (IsNew)
      It->second = workOut(File);
    return It->second;
  }

  Error takeError() const {
    return Faults.empty() ? Error::success()
                          : createStringError(join(Faults, "\n"));
  }

private:
  FileRules workOut(StringRef File) {
    std::vector<const Options *> Above;
    if (Error E = Config.above(File).moveInto(Above))
      Faults.insert(toString(std::move(E)));
    Above.push_back(&Judged);
    const Options &Own = *Above.front();
    // A project can exclude a folder even if that has a `.fjcheck` of its own.
    return {&Own,
            any_of(Above,
                   [&](const Options *O) {
                     return PathSet(O->Excluded).contains(File);
                   }),
            Config.isHeader(File) &&
                (filtersOut(Own, File) || filtersOut(Judged, File))};
  }

  const Options &Judged;
  Configuration &Config;
  StringMap<FileRules> Known;
  std::set<std::string> Faults;
};
} // namespace

static bool isOn(StringRef Name, const Options &Own, const Options &Judged) {
  // A search for faults alone has not tried to prove the other casts.
  if (Judged.Infer.OnlyFaults && Name == "fjcheck-unproven-downcast")
    return false;
  return any_of(allChecks(), [&](const Check &C) {
    return C.Name == Name && isSelected(Own.Checks, Name, C.IsOnByDefault);
  });
}

Error selectFindings(Results &R, const Options &Judged, Configuration &Config,
                     Sources &Files) {
  RuleBook Rules(Judged, Config);
  NoLintComments Comments(Files);
  erase_if(R.Casts, [&](const CastRecord &Cast) {
    return Rules.of(Cast.Where.File).IsExcluded;
  });
  erase_if(R.Findings, [&](const Finding &F) {
    const FileRules &File = Rules.of(F.Where.File);
    return File.IsExcluded || File.IsFilteredOut ||
           !isOn(F.Check, *File.Own, Judged) || Comments.silence(F);
  });
  for (Finding &F : R.Findings)
    F.IsError = isSelected(Rules.of(F.Where.File).Own->WarningsAsErrors,
                           F.Check, false);
  return Rules.takeError();
}

Error subtractBaselines(Results &R, const Options &Judged,
                        Configuration &Config, Sources &Files) {
  RuleBook Rules(Judged, Config);
  std::set<std::string> Paths = Config.baselines();
  if (!Judged.Baseline.empty())
    Paths.insert(Judged.Baseline);
  Error Failures = Error::success();
  for (const std::string &Path : Paths) {
    // A header's findings are recorded by whoever includes it.
    auto Applies = [&](const Finding &F) {
      return Config.isHeader(F.Where.File) ||
             Rules.of(F.Where.File).Own->Baseline == Path;
    };
    if (none_of(R.Findings, Applies))
      continue;
    if (Expected<Baseline> Known = Baseline::read(Path))
      Known->subtractFrom(R.Findings, Files, Applies);
    else
      Failures = joinErrors(std::move(Failures), Known.takeError());
  }
  return Failures;
}

} // namespace fjcheck
