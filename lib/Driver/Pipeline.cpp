//===- Pipeline.cpp - The steps that every front end shares ---------------===//

#include "Driver/Pipeline.h"
#include "Checks/RunChecks.h"
#include "Core/FJ/PlainFJ.h"
#include "Driver/FixIts.h"
#include "Driver/SourceFiles.h"
#include "Infer/Views/Listing.h"
#include "Report/Baseline.h"
#include "Report/Formats.h"
#include "Report/Suppression.h"
#include "Report/TestFirst.h"
#include "Support/Debug.h"
#include "Transforms/CastHelpers.h"
#include "Transforms/DispatchSites.h"
#include "Transforms/StalePointers.h"
#include "llvm/Support/FileSystem.h"

using namespace llvm;

namespace fjcheck {

/// Whether the options ask for more of a cast than a warning if it is unsafe.
static bool showsVerdicts(const Options &O) {
  return !O.Report.empty() || !O.Html.empty() || !O.Contracts.empty() ||
         isSelected(O.Checks, "fjcheck-unproven-downcast", false) ||
         isSelected(O.Checks, "fjcheck-suspect-downcast", false);
}

Expected<Options> optionsForUnit(Configuration &Config, StringRef File) {
  Config.addMainFile(File);
  Expected<Options> O = Config.optionsFor(File.str());
  if (Error E = O ? checkFiles(*O) : O.takeError())
    return std::move(E);
  // A project's `whole-program` is for the runner; one file is whole only on
  // request.
  O->Infer.WholeProgram &= O->WholeProject.empty();
  O->Infer.OnlyFaults = !O->Infer.WholeProgram && !showsVerdicts(*O);
  for (const std::string &Member : unityMembers(File)) {
    Expected<Options> Own = Config.optionsFor(Member);
    if (!Own)
      return Own.takeError();
    O->Infer.OnlyFaults &= !showsVerdicts(*Own);
  }
  return O;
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
  withdrawStaleComparisons(P);
  addDispatchSites(P);
  listHelperCalls(P, O.Infer.WholeProgram);
  // Contracts and Infer: each site gets a judgement.
  ExplicitInference Inferred = inferExplicit(P, Contracts, O.Infer);
  // Verify: a proof whose typing is rejected is no proof.
  if (!Inferred.Rejection.empty())
    return createStringError(Inferred.Rejection);
  // Checks: judgements become findings.
  if (O.Explain.empty())
    return runChecks(P, Inferred);
  TypeContext Types;
  TypeViews Views(*Inferred.Typings, Types);
  return runChecks(P, Inferred, [&](FunctionId F) {
    return describe(P, F, Views.ofFunction(F));
  });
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

static Error acceptFindings(Results &R, StringRef Path, Sources &Files) {
  for (Finding &F : R.Findings)
    F.IsError = false;
  Baseline Accepted(R.Findings, Files);
  // What was not analysed may still have the findings that it had.
  if (!R.Failures.empty() && sys::fs::is_regular_file(Path)) {
    Expected<Baseline> Old = Baseline::read(Path);
    if (!Old)
      return Old.takeError();
    Accepted.include(*Old);
  }
  return writeFile(Path, [&](raw_ostream &OS) { Accepted.write(OS); });
}

/// Of two findings that look alike to a baseline, the one under review is new.
static void putOutOfScopeFirst(std::vector<Finding> &Findings) {
  std::vector<Finding> InScope;
  for (Finding &F : std::exchange(Findings, {}))
    (F.IsOutOfScope ? Findings : InScope).push_back(std::move(F));
  append_range(Findings, InScope);
}

Error publish(Results &R, const Options &O, Configuration &Config,
              Sources &Files) {
  R.normalize();
  putOutOfScopeFirst(R.Findings);
  for (Finding &F : R.Findings) {
    widenToDeclaration(F.Fix, Files);
    offerTestFirst(F, Files);
  }
  Error Failures = O.WriteBaseline.empty()
                       ? subtractBaselines(R, O, Config, Files)
                       : acceptFindings(R, O.WriteBaseline, Files);
  erase_if(R.Findings, [](const Finding &F) { return F.IsOutOfScope; });
  auto Write = [&](StringRef Path, function_ref<void(raw_ostream &)> Contents) {
    if (!Path.empty())
      Failures = joinErrors(std::move(Failures), writeFile(Path, Contents));
  };
  Write(O.Report, [&](raw_ostream &OS) { writeJson(R, Files, O.Report, OS); });
  Write(O.Sarif, [&](raw_ostream &OS) { writeSarif(R, Files, OS); });
  Write(O.CodeQuality,
        [&](raw_ostream &OS) { writeCodeQuality(R, Files, OS); });
  Write(O.Html, [&](raw_ostream &OS) { writeHtml(R, Files, OS); });
  return Failures;
}

} // namespace fjcheck
