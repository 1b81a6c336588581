//===- Session.cpp - One run of fjcheck -----------------------------------===//

#include "Session.h"
#include "Checks/Archive.h"
#include "Core/Binary.h"
#include "Driver/Pipeline.h"
#include "Report/Formats.h"
#include "Workers.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Demangle/Demangle.h"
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
  LinkOptions Result{Global.Wrapped,
                     {},
                     Global.WholeArchives,
                     Global.Infer.WholeProgram && Global.WholeProject.empty()};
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
    outs() << Made.Printed;
    if (!J.IsOptional)
      errs() << Made.Errors << Made.Remarks;
    if (!J.IsOptional && !Made.Failure.empty())
      fail(Made.Failure);
    Payloads.push_back(Made.Failure.empty() || !Made.Payload.empty()
                           ? std::optional(std::move(Made.Payload))
                           : std::nullopt);
  }
  return Payloads;
}

static std::string commandKey(const Command &C) {
  return compilerEnvironment() + C.Directory + '\n' + join(C.Arguments, "\n") +
         '\n';
}

/// Compilers differ in their macros, and in the order of a call's arguments.
static std::string trustIn(const Command &C) {
  return C.OtherCompiler.empty()
             ? ""
             : "that '" + C.OtherCompiler + "' compiles the code as Clang does";
}

Session::Job Session::parseJob(const Command &C, const Options *JudgeWith) {
  std::string Name = "'" + displayPath(C.File) + "'";
  std::string Key = commandKey(C) + (JudgeWith ? keyOf(*JudgeWith) : "unit");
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
  selectFindings(R, O, Files);
  Found.append(std::move(R));
}

void Session::judgeEach() {
  std::deque<Options> Each;
  std::vector<std::string> Trusts;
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
    Trusts.push_back(trustIn(C));
  }
  for (auto [Payload, O, Trusted] : zip_equal(run(Jobs), Each, Trusts))
    if (std::optional<Results> R = decode(Payload)) {
      if (!Trusted.empty())
        R->trust(Trusted);
      accept(std::move(*R), O);
    }
}

std::vector<StoredUnit> Session::lowerAll() {
  std::vector<Job> Jobs;
  Jobs.reserve(Inputs.Compile.size());
  for (const Command &C : Inputs.Compile)
    Jobs.push_back(parseJob(C, nullptr));
  std::vector<StoredUnit> Units;
  for (auto [Payload, C] : zip_equal(run(Jobs), Inputs.Compile))
    if (Payload)
      Units.push_back({displayPath(C.File), std::move(*Payload), trustIn(C)});
  return Units;
}

std::string Session::lowerContext(std::vector<StoredUnit> &Units) {
  std::vector<Job> Jobs;
  for (const Command &C : Inputs.Context)
    Jobs.emplace_back(parseJob(C, nullptr)).IsOptional = true;
  std::string Missing;
  for (auto [Payload, C] : zip_equal(run(Jobs), Inputs.Context))
    if (Payload)
      Units.push_back({displayPath(C.File), std::move(*Payload), trustIn(C),
                       /*IsContext=*/true});
    else
      Missing = displayPath(C.File);
  return Missing;
}

ForeignCode Session::readForeign(std::string &Missing) {
  std::vector<Job> Jobs;
  Jobs.reserve(Inputs.Foreign.size());
  for (const Command &C : Inputs.Foreign)
    Jobs.push_back({.Name = "'" + displayPath(C.File) + "'",
                    .Key = commandKey(C) + "words",
                    .Work =
                        [&C] {
                          Outcome Made;
                          Made.Payload = wordsOf(C, Made.Read);
                          Made.MayBeCached = !Made.Read.empty();
                          return Made;
                        },
                    .IsOptional = true});
  ForeignCode Result;
  for (auto [Payload, C] : zip_equal(run(Jobs), Inputs.Foreign))
    for (StringRef Word :
         split(Payload ? StringRef(*Payload) : StringRef(UnreadWords), ' ')) {
      Result.Words.insert(Word);
      // With a mangled name it can do all that C++ can.
      if (Word.starts_with("_Z") && demangle(Word) != Word)
        Missing = displayPath(C.File);
    }
  Result.IsIncomplete = Result.Words.contains(UnreadWords);
  return Result;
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

/// Tells remarks apart. Programs that share units share their conflicts, though
/// each may meet the two definitions in other units.
static std::string identify(const LinkRemark &Remark, const Program &P) {
  if (!Remark.Loc)
    return Remark.Text;
  std::string One = placeName({P, Remark.Loc});
  std::string Other = placeName({P, Remark.OtherLoc});
  return std::min(One, Other) + std::max(One, Other);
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

std::optional<Results> Session::judgePrograms(std::string Key, bool IsWhole,
                                              const Linking &Link) {
  auto Work = [&] {
    Outcome Made;
    Results All;
    raw_string_ostream Printed(Made.Printed);
    raw_string_ostream Remarks(Made.Remarks);
    Error Failures = Error::success();
    StringSet<> Said;
    Error Linked = Link([&](LinkedProgram Program) {
      for (const LinkRemark &Remark : Program.Remarks)
        if (Said.insert(identify(Remark, Program.Code)).second)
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
      for (const std::string &Assumption : Program.Trusts)
        R->trust(Assumption);
      All.append(std::move(*R));
    });
    Made.Failure = toString(joinErrors(std::move(Linked), std::move(Failures)));
    Made.Payload = serialize(All);
    return Made;
  };
  return decode(run(Job{"the linked program", std::move(Key), Work}).front());
}

/// Leaves out what is in files that only the units for context hold.
static void keepNamed(Results &R, ArrayRef<StoredUnit> Units) {
  StringSet<> Paths;
  for (const StoredUnit &Stored : Units)
    if (!Stored.IsContext)
      if (std::optional<Program> Unit =
              expectedToOptional(readUnit(Stored.Bytes)))
        for (const std::string &Text : Unit->strings())
          Paths.insert(Text);
  auto IsOthers = [&](const auto &Item) {
    return !Paths.contains(Item.Where.File);
  };
  erase_if(R.Casts, IsOthers);
  erase_if(R.Findings, IsOthers);
}

void Session::judgeWhole() {
  std::vector<StoredUnit> Units = lowerAll();
  if (Units.empty())
    return;
  // A file that is not read may hold any class or write.
  std::string Missing = Inputs.Missing;
  if (std::string Broken = lowerContext(Units); !Broken.empty())
    Missing = Broken;
  ForeignCode Foreign = readForeign(Missing);
  bool IsWhole = !Failed && Missing.empty();
  if (!IsWhole)
    WithColor::note(errs(), "fjcheck")
        << (Failed ? "some files are missing"
                   : "'" + Missing + "' is not analysed")
        << ", so the program is not taken to be whole\n";

  std::string Key =
      keyOf(Global) + absolutePath(".") + (IsWhole ? " whole " : " open ");
  uint64_t Words = 0;
  for (StringRef Word : Foreign.Words.keys())
    Words += xxh3_64bits(Word);
  Key += utohexstr(Words);
  for (const StoredUnit &Unit : Units)
    Key += (Unit.IsContext ? "\n+" : "\n") + Unit.Name + Unit.Trusts +
           utohexstr(xxh3_64bits(Unit.Bytes));
  std::optional<Results> R = judgePrograms(
      Key, IsWhole, [&](function_ref<void(LinkedProgram)> Consume) {
        return linkDatabase(Units, Foreign, linkOptions(), Consume);
      });
  if (!R)
    return;
  if (!Inputs.Context.empty())
    keepNamed(*R, Units);
  accept(std::move(*R), Global);
}

void Session::judgeLinked(ArrayRef<std::string> Paths) {
  LinkOptions Link = linkOptions();
  if (std::optional<Results> R =
          judgePrograms("", Link.IsSaidToBeWhole,
                        [&](function_ref<void(LinkedProgram)> Consume) {
                          return linkFiles(Paths, Link, Consume);
                        }))
    accept(std::move(*R), Global);
}

} // namespace fjcheck
