//===- Session.cpp - One run of fjcheck -----------------------------------===//

#include "Runner/Session.h"
#include "Core/Binary/Binary.h"
#include "Driver/Pipeline.h"
#include "Driver/PortablePaths.h"
#include "Runner/Workers.h"
#include "Support/Archive.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/FileSystem.h"
#include "llvm/Support/WithColor.h"
#include <deque>

using namespace llvm;

namespace fjcheck {

static std::string cacheFolder(const Options &O, const Commands &Inputs) {
  if (O.NoCache)
    return {};
  if (!O.CacheDir.empty())
    return absolutePath(O.CacheDir);
  return Inputs.Folder.empty() ? "" : Inputs.Folder + "/.fjcheck-cache";
}

Session::Session(Options Global, std::vector<Setting> Settings, Commands Inputs,
                 const Change *Undone)
    : Global(std::move(Global)), Inputs(std::move(Inputs)),
      Config(std::move(Settings), Runner),
      Earlier(cacheFolder(this->Global, this->Inputs)), Undone(Undone),
      Log(Undone ? nulls() : errs()) {
  if (Undone)
    Earlier.pretend(Undone->FormerTexts);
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
    OS << ' ' << Earlier.hashOf(Path);
  return Key;
}

std::vector<std::optional<std::string>> Session::run(ArrayRef<Job> Jobs) {
  if (Jobs.empty())
    return {};
  auto Transfer = [](Archive &A, Outcome &O) {
    A(O.Payload, O.Printed, O.Remarks, O.Failure, O.Errors);
  };
  std::vector<Outcome> Outcomes(Jobs.size());
  std::vector<size_t> Missing;
  auto Receive = [&](size_t I, StringRef Bytes) {
    Archive Reader(Bytes);
    Transfer(Reader, Outcomes[I]);
  };
  for (auto [I, J] : enumerate(Jobs)) {
    if (std::optional<std::string> Bytes =
            J.Key.empty() ? std::nullopt : Earlier.lookup(J.Key))
      Receive(I, *Bytes);
    else
      Missing.push_back(I);
  }
  // A long job that began last would leave the other workers idle.
  sort(Missing, [&](size_t A, size_t B) {
    return std::pair(Jobs[B].Size, A) < std::pair(Jobs[A].Size, B);
  });
  size_t Finished = Jobs.size() - Missing.size();
  bool ShowsProgress = errs().is_displayed() && Jobs.size() > 1;
  runWorkers(
      Missing.size(), {Global.Jobs, Global.Timeout},
      [&](size_t N) {
        const Job &J = Jobs[Missing[N]];
        Outcome Made = J.Work();
        Archive Writer;
        Transfer(Writer, Made);
        std::string Bytes = Writer.takeBytes();
        if (Made.Failure.empty() && Made.MayBeCached && !J.Key.empty())
          Earlier.store(J.Key, std::move(Made.Read), Bytes);
        return Bytes;
      },
      [&](size_t N, Expected<std::string> Bytes) {
        if (Bytes)
          Receive(Missing[N], *Bytes);
        else
          Outcomes[Missing[N]].Failure =
              Jobs[Missing[N]].Name + ": " + toString(Bytes.takeError());
        if (ShowsProgress)
          errs() << "\r\033[K[" << ++Finished << '/' << Jobs.size() << "] "
                 << StringRef(Jobs[Missing[N]].Name).take_back(64);
      });
  if (ShowsProgress)
    errs() << "\r\033[K";
  if (Global.Stats)
    errs() << "fjcheck: " << Missing.size() << " of " << Jobs.size()
           << " jobs run, the rest from the cache\n";

  std::vector<std::optional<std::string>> Payloads;
  for (auto [Made, J] : zip_equal(Outcomes, Jobs)) {
    if (!Undone)
      outs() << Made.Printed;
    if (!J.IsOptional)
      Log << Made.Errors << Made.Remarks;
    if (!J.IsOptional && !Made.Failure.empty())
      fail(Made.Failure, J.File, Made.Errors);
    Payloads.push_back(Made.Failure.empty() || !Made.Payload.empty()
                           ? std::optional(std::move(Made.Payload))
                           : std::nullopt);
  }
  return Payloads;
}

Session::Job Session::parseJob(const Command &C, const Options *JudgeWith) {
  std::string Name = "'" + displayPath(C.File) + "'";
  std::string Key = commandKey(C) + (JudgeWith ? keyOf(*JudgeWith) : "unit");
  sys::fs::file_status Source;
  uint64_t Size = sys::fs::status(C.File, Source) ? 0 : Source.getSize();
  return {Name, Key,
          [this, Name, JudgeWith, &C] {
            Parsed P =
                parse(C, JudgeWith ? purposeOf(*JudgeWith) : Purpose::Storing,
                      Undone ? Undone->FormerTexts
                             : std::map<std::string, std::string>());
            Outcome Made{.Errors = std::move(P.Errors),
                         .Read = P.Read,
                         .MayBeCached = !P.Read.empty()};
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
          },
          Size, C.File};
}

std::optional<Results>
Session::decode(const std::optional<std::string> &Payload) {
  if (!Payload)
    return std::nullopt;
  Expected<Results> R = deserialize(*Payload);
  if (R)
    return std::move(*R);
  fail(toString(R.takeError()));
  return std::nullopt;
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
  for (auto [Payload, O, Trusted] : zip_equal(run(Jobs), Each, Trusts))
    if (std::optional<Results> R = decode(Payload)) {
      if (!Trusted.empty())
        R->trust(Trusted);
      accept(std::move(*R), O);
    }
}

} // namespace fjcheck
