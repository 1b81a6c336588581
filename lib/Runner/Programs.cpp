//===- Programs.cpp - A session's files, judged together ------------------===//

#include "Checks/Serialize.h"
#include "Core/Binary/Binary.h"
#include "Driver/Pipeline.h"
#include "Link/Object/Files.h"
#include "Report/Formats.h"
#include "Runner/CarryOver.h"
#include "Runner/Session.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Demangle/Demangle.h"
#include "llvm/Support/FileSystem.h"
#include "llvm/Support/WithColor.h"
#include "llvm/Support/xxhash.h"

using namespace llvm;

namespace fjcheck {

std::string Session::lower(ArrayRef<Command> Files, bool AreNamed,
                           std::vector<StoredUnit> &Units) {
  std::vector<Job> Jobs;
  for (const Command &C : Files)
    Jobs.emplace_back(parseJob(C, nullptr)).IsOptional = !AreNamed;
  std::string Missing;
  // To exclude a file changes no verdict, so its programs are judged as before.
  for (auto [Made, C] : zip_equal(run(Jobs), Files))
    if (Made.Failure.empty())
      Units.push_back({displayPath(C.File), std::move(Made.Payload), trustIn(C),
                       /*IsContext=*/!AreNamed && !C.IsExcluded, Made.Digest});
    else
      Missing = displayPath(C.File);
  return Missing;
}

std::vector<StoredUnit> Session::lowerAll() {
  std::vector<StoredUnit> Units;
  lower(Inputs.Compile, /*AreNamed=*/true, Units);
  return Units;
}

ForeignCode Session::readForeign(std::string &Missing) {
  std::vector<Job> Jobs;
  Jobs.reserve(Inputs.Foreign.size());
  for (const Command &C : Inputs.Foreign)
    Jobs.push_back({.Name = "'" + displayPath(C.File) + "'",
                    .Key = commandKey(C) + "words",
                    .Work =
                        [this, &C] {
                          Outcome Made;
                          Made.Payload = wordsOf(C, Runs.disk(), Made.Read);
                          Made.MayBeCached = !Made.Read.empty();
                          return Made;
                        },
                    .IsOptional = true});
  ForeignCode Result;
  for (auto [Made, C] : zip_equal(run(Jobs), Inputs.Foreign))
    for (StringRef Word : split(Made.Failure.empty() ? StringRef(Made.Payload)
                                                     : StringRef(UnreadWords),
                                ' ')) {
      Result.Words.insert(Word);
      // With a mangled name it can do all that C++ can.
      if (Word.starts_with("_Z") && demangle(Word) != Word)
        Missing = displayPath(C.File);
    }
  Result.IsIncomplete = Result.Words.contains(UnreadWords);
  return Result;
}

static void describe(const LinkRemark &Remark, const Program &P,
                     std::vector<Note> &Said) {
  Said.push_back(
      {{P, Remark.Loc},
       (Remark.What == LinkRemark::Conflict ? "warning: " : "note: ") +
           Remark.Text});
  if (Remark.OtherLoc)
    Said.push_back(
        {{P, Remark.OtherLoc}, "note: the other definition is here"});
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
      Cast.Why = Cause::CodeWithoutUnit;
      Cast.Reason = "it depends on linked code that is unknown: " + Cast.Reason;
    }
}

Job Session::linkJob(bool IsWhole, Linking Link) const {
  auto Work = [this, IsWhole, Link = std::move(Link)] {
    Outcome Made;
    Results All;
    raw_string_ostream Printed(Made.Printed);
    Error Failures = Error::success();
    StringSet<> Said;
    Error Linked = Link([&](LinkedProgram Program) {
      for (const LinkRemark &Remark : Program.Remarks)
        if (Said.insert(identify(Remark, Program.Code)).second)
          describe(Remark, Program.Code, All.Remarks);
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
  return {.Name = "the linked program", .Gives = Job::Verdicts, .Work = Work};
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
  if (std::string Broken = lower(Inputs.Context, /*AreNamed=*/false, Units);
      !Broken.empty())
    Missing = Broken;
  ForeignCode Foreign = readForeign(Missing);
  bool IsWhole = Global.Infer.WholeProgram && !hasFailed() && Missing.empty();
  if (Global.Infer.WholeProgram && !IsWhole)
    WithColor::note(Log, "fjcheck")
        << (hasFailed() ? "some files are missing"
                        : "'" + Missing + "' is not analysed")
        << ", so the program is not taken to be whole\n";

  std::string Key = keyOf(Global) + (IsWhole ? " whole " : " open ");
  uint64_t Words = 0;
  for (StringRef Word : Foreign.Words.keys())
    Words += xxh3_64bits(Word);
  Key += utohexstr(Words);
  for (const StoredUnit &Unit : Units)
    Key += (Unit.IsContext ? "\n+" : "\n") + Unit.Name + '\n' + Unit.Trusts;
  Job Judge = linkJob(IsWhole, [&](function_ref<void(LinkedProgram)> Consume) {
    return linkDatabase(Units, Foreign, linkOptions(), Consume);
  });
  Judge.Key = keyWithUnits(Key, Units);
  // A contract names places of its own.
  if (Global.Contracts.empty() && carryOver(Runs, Judge, Key, Units) &&
      Global.Stats)
    errs() << "fjcheck: only lines have moved, so the verdicts are kept\n";
  std::optional<Results> R = decode(run(Judge).front());
  noteAsLatest(Runs, Key, Units);
  if (!R)
    return;
  if (!Inputs.Context.empty())
    keepNamed(*R, Units);
  accept(std::move(*R), Global);
}

Results Session::judgeBefore(const Change &Made) const {
  Commands Former = Inputs;
  for (auto *List : {&Former.Compile, &Former.Context, &Former.Foreign})
    erase_if(*List, [&](const Command &C) { return Made.isAdded(C.File); });
  Session Past(Global, Config.settings(), std::move(Former), &Made);
  Past.judgeWhole();
  Past.Found.normalize();
  return std::move(Past.Found);
}

static void noteLostSource(const Results &R) {
  auto Lost = find_if(R.Findings, [](const Finding &F) {
    return !sys::fs::exists(F.Where.File);
  });
  if (Lost != R.Findings.end())
    WithColor::note(errs(), "fjcheck")
        << "cannot find '" << Lost->Where.File
        << "', so its comments, .fjcheck and baseline do not apply; run from "
           "the top of its checkout or build\n";
}

void Session::judgeLinked(ArrayRef<std::string> Paths) {
  LinkOptions Link = linkOptions();
  Job Judge = linkJob(Link.IsSaidToBeWhole,
                      [&](function_ref<void(LinkedProgram)> Consume) {
                        return linkFiles(Paths, Link, Consume);
                      });
  if (std::optional<Results> R = decode(run(Judge).front())) {
    noteLostSource(*R);
    accept(std::move(*R), Global);
  }
}

} // namespace fjcheck
