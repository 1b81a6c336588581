//===- Pipeline.cpp - The steps that every front end shares ---------------===//

#include "Driver/Pipeline.h"
#include "Checks/Check.h"
#include "Checks/RunChecks.h"
#include "Core/FJ/PlainFJ.h"
#include "Infer/Typings/Typing.h"
#include "Report/Baseline.h"
#include "Report/Formats.h"
#include "Report/Suppression.h"
#include "Support/Debug.h"
#include "Transforms/CastHelpers.h"
#include "Transforms/DispatchSites.h"
#include "llvm/Support/Path.h"
#include "llvm/Support/Regex.h"

using namespace llvm;

namespace fjcheck {

bool showsVerdicts(const Options &O) {
  return !O.Report.empty() || !O.Html.empty() || !O.Contracts.empty() ||
         isSelected(O.Checks, "fjcheck-unproven-downcast", false);
}

Purpose purposeOf(const Options &O) {
  if (O.EmitFJ || O.PrintTypes || !O.Contracts.empty())
    return Purpose::Storing;
  return O.Infer.OnlyFaults ? Purpose::Faults : Purpose::Verdicts;
}

Expected<Results> judge(Program &P, const Options &O, raw_ostream &OS) {
  enableTraces();
  if (O.EmitFJ)
    emitFJ(P, OS);
  if (O.PrintTypes)
    printTypings(P, O.Infer, OS);
  std::vector<Contract> Contracts;
  for (const std::string &Path : O.Contracts)
    if (Error E = readContract(Path).moveInto(Contracts.emplace_back()))
      return std::move(E);
  if (P.Functions.empty())
    return Results();

  // Transforms: what else must hold becomes a site.
  listHelperCalls(P);
  addDispatchSites(P);
  // Contracts and Infer: each site gets a judgement.
  ExplicitInference Inferred = inferExplicit(P, Contracts, O.Infer);
  // Checks: judgements become findings.
  return runChecks(P, Inferred);
}

static bool isFilteredOut(StringRef File, const Options &O) {
  if (is_contained({".cpp", ".cc", ".cxx", ".c++", ".C", ".cppm"},
                   sys::path::extension(File)))
    return false;
  return (!O.HeaderFilter.empty() && !Regex(O.HeaderFilter).match(File)) ||
         (!O.ExcludeHeaderFilter.empty() &&
          Regex(O.ExcludeHeaderFilter).match(File));
}

void selectFindings(Results &R, const Options &O, Sources &Files) {
  StringMap<bool> IsOn;
  for (const Check &C : allChecks())
    IsOn[C.Name] = isSelected(O.Checks, C.Name, C.IsOnByDefault);
  erase_if(R.Findings, [&](const Finding &F) {
    return !IsOn.lookup(F.Check) || isFilteredOut(F.Where.File, O) ||
           isSilenced(F, Files);
  });
  for (Finding &F : R.Findings)
    F.IsError = isSelected(O.WarningsAsErrors, F.Check, false);
}

Error checkFiles(const Options &O) {
  for (StringRef Path : {O.Report.c_str(), O.Sarif.c_str(), O.Html.c_str(),
                         O.CodeQuality.c_str(), O.WriteBaseline.c_str(),
                         O.ExportFixes.c_str(), O.Output.c_str()})
    if (Error E = Path.empty() ? Error::success() : checkWritable(Path))
      return E;
  for (const std::string &Path : O.Contracts)
    if (Error E = readContract(Path).takeError())
      return E;
  return O.Baseline.empty() || !O.WriteBaseline.empty()
             ? Error::success()
             : Baseline::read(O.Baseline).takeError();
}

Error publish(Results &R, const Options &O, Sources &Files) {
  R.normalize();
  Error Failures = Error::success();
  auto Write = [&](StringRef Path, function_ref<void(raw_ostream &)> Contents) {
    if (!Path.empty())
      Failures = joinErrors(std::move(Failures), writeFile(Path, Contents));
  };
  Write(O.WriteBaseline,
        [&](raw_ostream &OS) { Baseline::write(R.Findings, Files, OS); });
  if (!O.WriteBaseline.empty()) {
    for (Finding &F : R.Findings)
      F.IsError = false;
  } else if (!O.Baseline.empty()) {
    Expected<Baseline> Known = Baseline::read(O.Baseline);
    if (!Known)
      return joinErrors(std::move(Failures), Known.takeError());
    Known->subtractFrom(R.Findings, Files);
  }
  Write(O.Report, [&](raw_ostream &OS) { writeJson(R, OS); });
  Write(O.Sarif, [&](raw_ostream &OS) { writeSarif(R, Files, OS); });
  Write(O.CodeQuality,
        [&](raw_ostream &OS) { writeCodeQuality(R, Files, OS); });
  Write(O.Html, [&](raw_ostream &OS) { writeHtml(R, Files, OS); });
  return Failures;
}

} // namespace fjcheck
