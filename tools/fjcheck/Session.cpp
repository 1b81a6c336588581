//===- Session.cpp - One run of fjcheck -----------------------------------===//

#include "Session.h"
#include "Checks/Archive.h"
#include "Core/Binary.h"
#include "Driver/Pipeline.h"
#include "Report/Formats.h"
#include "Workers.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/FileSystem.h"
#include "llvm/Support/WithColor.h"
#include "llvm/Support/xxhash.h"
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

Session::Session(Options Global, std::vector<Setting> Settings, Commands Inputs)
    : Global(std::move(Global)), Inputs(std::move(Inputs)),
      Settings(std::move(Settings)),
      Earlier(cacheFolder(this->Global, this->Inputs)) {
  for (const std::string &Line : this->Inputs.Skipped)
    WithColor::note(errs(), "fjcheck") << Line << '\n';
  for (const std::string &Line : this->Inputs.Failed)
    fail(Line);
}

void Session::fail(const Twine &Message) {
  WithColor::error(errs(), "fjcheck") << Message << '\n';
  Failed = true;
}

LinkOptions Session::linkOptions() const {
  LinkOptions Result{Global.Wrapped, {}};
  for (StringRef Alias : Global.Aliases)
    Result.Aliases.emplace_back(Alias.split('='));
  return Result;
}

std::string Session::keyOf(const Options &O) {
  std::string Key;
  raw_string_ostream OS(Key);
  dumpConfig({.Infer = O.Infer, .Contracts = O.Contracts}, OS);
  OS << O.EmitFJ << O.PrintTypes << join(O.Wrapped, " ") << '\n'
     << join(O.Aliases, " ");
  for (const std::string &Path : O.Contracts)
    OS << ' ' << Earlier.hashOf(Path);
  return Key;
}

std::vector<std::optional<std::string>> Session::run(ArrayRef<Job> Jobs) {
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
  for (Outcome &Made : Outcomes) {
    outs() << Made.Printed;
    errs() << Made.Errors << Made.Remarks;
    if (!Made.Failure.empty())
      fail(Made.Failure);
    Payloads.push_back(Made.Failure.empty() || !Made.Payload.empty()
                           ? std::optional(std::move(Made.Payload))
                           : std::nullopt);
  }
  return Payloads;
}

Session::Job Session::parseJob(const Command &C, const Options *JudgeWith) {
  std::string Name = "'" + displayPath(C.File) + "'";
  std::string Key = C.Directory + '\n' + join(C.Arguments, "\n") + '\n' +
                    (JudgeWith ? keyOf(*JudgeWith) : "unit");
  sys::fs::file_status Source;
  uint64_t Size = sys::fs::status(C.File, Source) ? 0 : Source.getSize();
  return {Name, Key,
          [=, &C] {
            Parsed P =
                parse(C, JudgeWith ? purposeOf(*JudgeWith) : Purpose::Storing);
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
          Size};
}

void Session::accept(StringRef Payload, const Options &O) {
  Expected<Results> R = deserialize(Payload);
  if (!R)
    return fail(toString(R.takeError()));
  selectFindings(*R, O, Files);
  Found.append(std::move(*R));
}

void Session::judgeEach() {
  std::deque<Options> Each;
  std::vector<Job> Jobs;
  for (const Command &C : Inputs.Compile) {
    Expected<Options> O = optionsFor(C.File, Settings, Runner);
    if (!O) {
      fail(toString(O.takeError()));
      continue;
    }
    O->Infer.WholeProgram = false;
    for (std::string &Path : O->Contracts)
      Path = absolutePath(Path);
    Jobs.push_back(parseJob(C, &Each.emplace_back(std::move(*O))));
  }
  for (auto [Payload, O] : zip_equal(run(Jobs), Each))
    if (Payload)
      accept(*Payload, O);
}

std::vector<StoredUnit> Session::lowerAll() {
  std::vector<Job> Jobs;
  Jobs.reserve(Inputs.Compile.size());
  for (const Command &C : Inputs.Compile)
    Jobs.push_back(parseJob(C, nullptr));
  std::vector<StoredUnit> Units;
  for (auto [Payload, C] : zip_equal(run(Jobs), Inputs.Compile))
    if (Payload)
      Units.push_back({displayPath(C.File), std::move(*Payload)});
  return Units;
}

static void describe(const LinkRemark &Remark, const Program &P,
                     raw_ostream &OS) {
  OS << (Remark.Loc ? placeName({P, Remark.Loc}) : "fjcheck")
     << (Remark.What == LinkRemark::Conflict ? ": warning: " : ": note: ")
     << Remark.Text << '\n';
  if (Remark.OtherLoc)
    OS << placeName({P, Remark.OtherLoc})
       << ": note: the other definition is here\n";
}

/// In a finished program, nobody is left to check what unseen code must do.
static void doubtRequirements(Results &R) {
  for (CastRecord &Cast : R.Casts)
    if (Cast.Result == Verdict::Required) {
      Cast.Result = Verdict::Unknown;
      Cast.Cause = "code without a unit";
      Cast.Reason = "it depends on linked code that is unknown: " + Cast.Reason;
    }
}

void Session::judgePrograms(std::string Key, bool IsWhole,
                            const Linking &Link) {
  auto Work = [&] {
    Outcome Made;
    Results All;
    raw_string_ostream Printed(Made.Printed);
    raw_string_ostream Remarks(Made.Remarks);
    Error Failures = Error::success();
    Error Linked = Link([&](LinkedProgram Program) {
      for (const LinkRemark &Remark : Program.Remarks)
        describe(Remark, Program.Code, Remarks);
      Options O = Global;
      O.Infer.WholeProgram = Program.isWhole(IsWhole);
      Expected<Results> R = judge(Program.Code, O, Printed);
      if (!R) {
        Failures = joinErrors(std::move(Failures), R.takeError());
        return;
      }
      if (Program.HasUnseenCode && (IsWhole || Program.IsExecutable))
        doubtRequirements(*R);
      All.append(std::move(*R));
    });
    Made.Failure = toString(joinErrors(std::move(Linked), std::move(Failures)));
    Made.Payload = serialize(All);
    return Made;
  };
  if (std::optional<std::string> Payload =
          run(Job{"the linked program", std::move(Key), Work}).front())
    accept(*Payload, Global);
}

void Session::judgeWhole() {
  std::vector<StoredUnit> Units = lowerAll();
  if (Units.empty())
    return;
  // A file that failed may hold any class or write.
  if (Failed)
    WithColor::note(errs(), "fjcheck")
        << "some files are missing, so the program is not taken to be whole\n";
  std::string Key =
      keyOf(Global) + absolutePath(".") + (Failed ? " open" : " whole");
  for (const StoredUnit &Unit : Units)
    Key += " " + utohexstr(xxh3_64bits(Unit.Bytes));
  judgePrograms(Key, !Failed, [&](function_ref<void(LinkedProgram)> Consume) {
    return linkDatabase(Units, linkOptions(), Consume);
  });
}

void Session::judgeLinked(ArrayRef<std::string> Paths) {
  judgePrograms("", Global.Infer.WholeProgram,
                [&](function_ref<void(LinkedProgram)> Consume) {
                  return linkFiles(Paths, linkOptions(), Consume);
                });
}

} // namespace fjcheck
