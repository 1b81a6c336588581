//===- Summary.cpp - Counts, costs and explanations -----------------------===//

#include "Report/Formats.h"
#include "Support/Wording.h"
#include "llvm/ADT/StringExtras.h"
#include <fmt/format.h>

using namespace llvm;

namespace fjcheck {

static constexpr size_t LinesShown = 10, PlacesShown = 5;

std::string placeName(const Span &Where) {
  return fmt::format("{}:{}:{}", displayPath(Where.File), Where.Caret.Line,
                     Where.Caret.Column);
}

SuspectRanks rankSuspects(const Results &R) {
  SuspectRanks Ranks;
  for (const CastRecord *Cast : R.suspects())
    Ranks.try_emplace(Cast, Ranks.size() + 1);
  return Ranks;
}

/// Writes the \p Shown names with the highest counts, if there are any.
static void writeRanking(StringRef Title,
                         const std::map<std::string, uint64_t> &Counts,
                         size_t Shown, raw_ostream &OS) {
  std::vector<std::pair<std::string, uint64_t>> Ranked(Counts.begin(),
                                                       Counts.end());
  sort(Ranked, [](const auto &A, const auto &B) {
    return std::tie(B.second, A.first) < std::tie(A.second, B.first);
  });
  if (!Ranked.empty())
    OS << "fjcheck: " << Title << ":\n";
  for (const auto &[Name, Count] : ArrayRef(Ranked).take_front(Shown))
    OS << fmt::format("{:>9}  {}\n", Count, Name);
}

/// A place that spoils just one proof is no better a start than its cast.
static void writeSpoilers(ArrayRef<CastRecord> Casts, raw_ostream &OS) {
  std::map<std::string, SmallVector<const Note *>> ByPlace;
  for (const CastRecord &Cast : Casts)
    if (Cast.Spoiler.Where)
      ByPlace[placeName(Cast.Spoiler.Where)].push_back(&Cast.Spoiler);
  std::map<std::string, uint64_t> Counts;
  for (const auto &[Place, Spoilers] : ByPlace)
    if (Spoilers.size() > 1)
      Counts[Place + ": " + Spoilers.front()->Text] = Spoilers.size();
  writeRanking("the places that spoil the most proofs", Counts, PlacesShown,
               OS);
}

static std::string suspicionOf(const CastRecord &Cast) {
  return withArticle(Cast.Suspect.Class) + " may be cast to " +
         inQuotes(Cast.To) + "; " + Cast.Suspect.Reason;
}

static void writeSuspects(const Results &R, raw_ostream &OS) {
  std::vector<const CastRecord *> Ranked = R.suspects();
  if (Ranked.empty())
    return;
  OS << fmt::format("fjcheck: the likeliest suspects, of {} "
                    "(--checks=fjcheck-suspect-downcast gives their paths):\n",
                    Ranked.size());
  for (auto [Index, Cast] : enumerate(ArrayRef(Ranked).take_front(LinesShown)))
    OS << fmt::format("{:>8}.  {}: {}\n", Index + 1, placeName(Cast->Where),
                      suspicionOf(*Cast));
}

static void writeContracts(const Results &R, raw_ostream &OS) {
  for (const auto &[Path, Answer] : R.Contracts) {
    OS << "fjcheck: contract '" << displayPath(Path) << "' is "
       << nameOf(Answer.Result) << '\n';
    if (Answer.Result == Agreement::Residual)
      for (StringRef Reason : ArrayRef(Answer.Reasons).take_front(LinesShown))
        OS << "  " << Reason << '\n';
  }
}

using Tally = std::map<Verdict, unsigned>;

static std::string verdictCounts(Tally Counts) {
  return fmt::format("{} safe, {} unsafe, {} required, {} unknown",
                     Counts[Verdict::Safe], Counts[Verdict::Unsafe],
                     Counts[Verdict::Required], Counts[Verdict::Unknown]);
}

static void writeKinds(ArrayRef<CastRecord> Casts, raw_ostream &OS) {
  std::map<std::string, std::pair<unsigned, Tally>> ByKind;
  for (const CastRecord &Cast : Casts) {
    auto &[Total, Counts] = ByKind[Cast.Kind];
    ++Total;
    ++Counts[Cast.Result];
  }
  if (ByKind.size() < 2)
    return;
  OS << "fjcheck: the kinds of cast:\n";
  for (const auto &[Kind, Counts] : ByKind)
    OS << fmt::format("{:>9}  {}: {}\n", Counts.first, Kind,
                      verdictCounts(Counts.second));
}

void writeSummary(const Results &R, raw_ostream &OS) {
  std::map<std::string, uint64_t> Causes;
  Tally Counts;
  for (const CastRecord &Cast : R.Casts) {
    ++Counts[Cast.Result];
    if (Cast.Result == Verdict::Required || Cast.Result == Verdict::Unknown)
      ++Causes[Cast.causeWords().str()];
  }
  writeContracts(R, OS);
  writeSuspects(R, OS);
  writeRanking("why casts are not proved", Causes, LinesShown, OS);
  writeSpoilers(R.Casts, OS);
  if (!Causes.empty())
    OS << "fjcheck: --html=FILE or --explain=FILE:LINE gives the remedies\n";
  writeKinds(R.Casts, OS);
  if (!R.Failures.empty())
    OS << "fjcheck: the run failed, so these totals may be incomplete\n";
  OS << fmt::format("fjcheck: {} cast{}: {}\n", R.Casts.size(),
                    R.Casts.size() == 1 ? "" : "s", verdictCounts(Counts));
}

void writeCosts(const Results &R, raw_ostream &OS) {
  writeRanking("the costliest functions, in steps", R.Costs, LinesShown, OS);
  uint64_t Total = 0;
  for (uint64_t Steps : make_second_range(R.Costs))
    Total += Steps;
  OS << "fjcheck: " << Total << " steps in all\n";
}

std::string guardCode(const GuardText &Guard) {
  if (Guard.Condition.empty())
    return {};
  return (Guard.Declaration.empty() ? "" : Guard.Declaration + "\n") + "if (" +
         Guard.Condition + ")\n" +
         (Guard.Cast.empty() ? "" : "  ... " + Guard.Cast + " ...\n");
}

static void writeToPaste(const Twine &Title, StringRef Code, raw_ostream &OS) {
  if (Code.empty())
    return;
  OS << "  " << Title << ":\n";
  for (StringRef Line : split(Code.rtrim(), '\n'))
    OS << "    " << Line << '\n';
}

static void writeRemedy(const CastRecord &Cast, raw_ostream &OS) {
  const Remedy &Paste = Cast.Paste;
  if (!Cast.remedy().empty())
    OS << "  what helps: " << Cast.remedy() << '\n';
  writeToPaste(
      Twine("a guard that would prove it") +
          (Paste.Guard.NeedsWholeProgram ? ", with --whole-program" : ""),
      guardCode(Paste.Guard), OS);
  for (const std::string &Signature : Paste.Signatures)
    OS << "  a signature that would supply it: " << Signature << '\n';
  writeToPaste("as a file for --contract", Paste.SignatureFile, OS);
  for (const Note &Doubt : Cast.Doubts)
    OS << "  " << placeName(Doubt.Where) << ": " << Doubt.Text << '\n';
}

void writeExplanation(const CastRecord &Cast, Sources &Files, raw_ostream &OS) {
  OS << placeName(Cast.Where) << ": the cast from '" << Cast.From << "' to '"
     << Cast.To << "' in '" << Cast.Function << "' is "
     << verdictName(Cast.Result) << "\n  because: " << Cast.Reason << '\n';
  if (Cast.Result == Verdict::Safe)
    OS << "  evidence: " << Cast.evidence() << ", "
       << (Cast.IsByTyping ? "as the inferred types prove it"
                           : "as only following each path to it proves it")
       << '\n';
  if (Cast.Guard)
    OS << "  guard: " << placeName(Cast.Guard) << ": "
       << Files.line(Cast.Guard.File, Cast.Guard.Caret.Line).trim() << '\n';
  if (!Cast.Admitted.empty())
    OS << "  classes that may get here: " << join(Cast.Admitted, ", ") << '\n';
  for (const Note &N : Cast.Path)
    OS << "  " << placeName(N.Where) << ": " << N.Text << '\n';
  if (Cast.Suspect)
    OS << "  suspect: " << suspicionOf(Cast) << '\n';
  for (const Note &N : Cast.Suspect.Path)
    OS << "    " << placeName(N.Where) << ": " << N.Text << '\n';
  for (const std::string &Assumption : Cast.Trusts)
    OS << "  trusts: " << Assumption << '\n';
  if (Cast.Spoiler.Where)
    OS << "  " << placeName(Cast.Spoiler.Where) << ": " << Cast.Spoiler.Text
       << '\n';
  writeRemedy(Cast, OS);
  if (!Cast.Arrows.empty())
    OS << "  typing: " << join(Cast.Arrows, "\n  ") << '\n';
}

} // namespace fjcheck
