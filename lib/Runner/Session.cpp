//===- Session.cpp - One run of fjcheck -----------------------------------===//

#include "Runner/Session.h"
#include "Checks/Serialize.h"
#include "Core/Binary/Binary.h"
#include "Driver/Pipeline.h"
#include "Driver/PortablePaths.h"
#include "Report/Formats.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/WithColor.h"
#include <deque>

using namespace llvm;

namespace fjcheck {

Session::Session(Options Global, std::vector<Setting> Settings, Commands Inputs,
                 const Change *Undone)
    : Global(std::move(Global)), Inputs(std::move(Inputs)),
      Config(std::move(Settings), Runner),
      Runs(this->Global, this->Inputs,
           Undone ? Undone->FormerTexts : std::map<std::string, std::string>()),
      Undone(Undone), Log(Undone ? nulls() : errs()) {
  for (const std::string &Line : this->Inputs.Skipped)
    WithColor::note(Log, "fjcheck") << Line << '\n';
  for (const Command &C : this->Inputs.Compile)
    Config.addMainFile(C.File);
  for (const FailureRecord &Input : this->Inputs.Failed)
    fail(Input.Message, Input.File);
}

void Session::fail(const Twine &Message, StringRef File, StringRef Details) {
  WithColor::error(Log, "fjcheck") << Message << '\n';
  Found.Failures.push_back({File.str(), Message.str(), Details.str()});
}

LinkOptions Session::linkOptions() const {
  LinkOptions Result{Global.Wrapped,
                     {},
                     Global.WholeArchives,
                     Global.Infer.WholeProgram && Global.WholeProject.empty()};
  Result.Undefined = Global.Undefined;
  Result.FindSources = findSources;
  for (StringRef Alias : Global.Aliases)
    Result.Aliases.emplace_back(Alias.split('='));
  return Result;
}

std::string Session::keyOf(const Options &O) {
  std::string Key;
  raw_string_ostream OS(Key);
  dumpConfig({.Infer = O.Infer, .Contracts = O.Contracts}, OS);
  OS << O.EmitFJ << O.PrintTypes << O.Explain.empty() << join(O.Wrapped, " ")
     << '\n'
     << join(O.Aliases, " ");
  for (const std::string &Path : O.Contracts)
    OS << ' ' << Runs.cache().hashOf(Path);
  return Key;
}

std::vector<Outcome> Session::run(ArrayRef<Job> Jobs) {
  std::vector<Outcome> Outcomes = Runs.run(Jobs);
  for (auto [Made, J] : zip_equal(Outcomes, Jobs)) {
    if (!Undone)
      outs() << Made.Printed;
    if (!J.IsOptional)
      Log << Made.Errors;
    if (!J.IsOptional && !Made.Failure.empty())
      fail(Made.Failure, J.Source ? J.Source->File : "", Made.Errors);
  }
  return Outcomes;
}

Job Session::parseJob(const Command &C, const Options *JudgeWith) {
  std::string Name = "'" + displayPath(C.File) + "'";
  auto Finish = [Name, JudgeWith](Parsed P) {
    bool MayBeCached = !P.Read.empty();
    Outcome Made{.Errors = std::move(P.Errors),
                 .Read = std::move(P.Read),
                 .MayBeCached = MayBeCached};
    raw_string_ostream Printed(Made.Printed);
    if (!P.Unit)
      Made.Failure = Name + " does not compile, and was not analysed";
    else if (!JudgeWith)
      Made.Payload = writeUnit(*P.Unit);
    else if (Expected<Results> R = judge(*P.Unit, *JudgeWith, Printed))
      Made.Payload = serialize(*R);
    else
      Made.Failure = toString(R.takeError());
    return Made;
  };
  // With the text in the key, branches that share a cache keep their entries.
  return {.Name = Name,
          .Key = commandKey(C) + utohexstr(Runs.cache().hashOf(C.File)) +
                 (JudgeWith ? keyOf(*JudgeWith) : "unit"),
          .Gives = JudgeWith ? Job::Verdicts : Job::Unit,
          .Source = &C,
          .For = JudgeWith ? purposeOf(*JudgeWith) : Purpose::Storing,
          .Finish = Finish};
}

std::optional<Results> Session::decode(const Outcome &Made) {
  if (Made.Payload.empty())
    return std::nullopt;
  Expected<Results> R = deserialize(Made.Payload);
  if (!R) {
    fail(toString(R.takeError()));
    return std::nullopt;
  }
  for (const Note &Remark : R->Remarks)
    Log << (Remark.Where ? placeName(Remark.Where) : "fjcheck") << ": "
        << Remark.Text << '\n';
  return std::move(*R);
}

void Session::accept(Results R, const Options &O) {
  // The comments that silence findings are today's, at today's lines.
  if (Error E = Undone ? Error::success() : selectFindings(R, O, Config, Files))
    fail(toString(std::move(E)));
  Found.append(std::move(R));
}

void Session::judgeEach() {
  std::deque<Options> Each;
  std::vector<std::string> Trusts;
  std::vector<Job> Jobs;
  for (const Command &C : Inputs.Compile) {
    Expected<Options> O = Config.optionsFor(C.File);
    if (!O) {
      fail(toString(O.takeError()), C.File);
      continue;
    }
    O->Infer.WholeProgram = false;
    for (std::string &Path : O->Contracts)
      Path = absolutePath(Path);
    Jobs.push_back(parseJob(C, &Each.emplace_back(std::move(*O))));
    Trusts.push_back(trustIn(C));
  }
  for (auto [Made, O, Trusted] : zip_equal(run(Jobs), Each, Trusts))
    if (std::optional<Results> R = decode(Made)) {
      if (!Trusted.empty())
        R->trust(Trusted);
      accept(std::move(*R), O);
    }
}

} // namespace fjcheck
