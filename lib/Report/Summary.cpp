//===- Summary.cpp - Counts, costs and explanations -----------------------===//

#include "Report/Formats.h"
#include "llvm/ADT/StringExtras.h"
#include <fmt/format.h>

using namespace llvm;

namespace fjcheck {

std::string placeName(const Span &Where) {
  return fmt::format("{}:{}:{}", displayPath(Where.File), Where.Caret.Line,
                     Where.Caret.Column);
}

static void writeRanking(const std::map<std::string, uint64_t> &Counts,
                         raw_ostream &OS) {
  constexpr size_t Shown = 10;
  std::vector<std::pair<std::string, uint64_t>> Ranked(Counts.begin(),
                                                       Counts.end());
  sort(Ranked, [](const auto &A, const auto &B) {
    return std::tie(B.second, A.first) < std::tie(A.second, B.first);
  });
  for (const auto &[Name, Count] : ArrayRef(Ranked).take_front(Shown))
    OS << fmt::format("{:>9}  {}\n", Count, Name);
}

void writeSummary(const Results &R, raw_ostream &OS) {
  std::map<std::string, uint64_t> Causes;
  std::map<Verdict, unsigned> Counts;
  for (const CastRecord &Cast : R.Casts) {
    ++Counts[Cast.Result];
    if (Cast.Result == Verdict::Required || Cast.Result == Verdict::Unknown)
      ++Causes[Cast.causeWords().str()];
  }
  for (const auto &[Path, Answer] : R.Contracts) {
    OS << "fjcheck: contract '" << displayPath(Path) << "' is "
       << nameOf(Answer.Result) << '\n';
    for (StringRef Reason :
         ArrayRef(Answer.Reasons)
             .take_front(Answer.Result == Agreement::Residual ? 10 : 0))
      OS << "  " << Reason << '\n';
  }
  if (!Causes.empty())
    OS << "fjcheck: why casts are not proved:\n";
  writeRanking(Causes, OS);
  OS << fmt::format(
      "fjcheck: {} cast{}: {} safe, {} unsafe, {} required, {} unknown\n",
      R.Casts.size(), R.Casts.size() == 1 ? "" : "s", Counts[Verdict::Safe],
      Counts[Verdict::Unsafe], Counts[Verdict::Required],
      Counts[Verdict::Unknown]);
}

void writeCosts(const Results &R, raw_ostream &OS) {
  OS << "fjcheck: the costliest functions, in steps:\n";
  writeRanking(R.Costs, OS);
}

void writeExplanation(const CastRecord &Cast, Sources &Files, raw_ostream &OS) {
  OS << placeName(Cast.Where) << ": the cast from '" << Cast.From << "' to '"
     << Cast.To << "' in '" << Cast.Function << "' is "
     << verdictName(Cast.Result) << "\n  because: " << Cast.Reason << '\n';
  if (Cast.Guard)
    OS << "  guard: " << placeName(Cast.Guard) << ": "
       << Files.line(Cast.Guard.File, Cast.Guard.Caret.Line).trim() << '\n';
  if (!Cast.Admitted.empty())
    OS << "  classes that may get here: " << join(Cast.Admitted, ", ") << '\n';
  for (const Note &N : Cast.Path)
    OS << "  " << placeName(N.Where) << ": " << N.Text << '\n';
  for (const std::string &Assumption : Cast.Trusts)
    OS << "  trusts: " << Assumption << '\n';
  if (Cast.Spoiler.Where)
    OS << "  " << placeName(Cast.Spoiler.Where) << ": " << Cast.Spoiler.Text
       << '\n';
  if (StringRef Remedy = textOf(Cast.Why).Remedy; !Remedy.empty())
    OS << "  what helps: " << Remedy << '\n';
  for (const std::string &Signature : Cast.Needs)
    OS << "  a signature that would supply it: " << Signature << '\n';
}

} // namespace fjcheck
