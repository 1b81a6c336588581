//===- Html.cpp - One self-contained page ---------------------------------===//
//
// The results go into Page/Page.html as JSON, which Page/Page.js shows.
//
//===----------------------------------------------------------------------===//

#include "Report/Assets.h"
#include "Report/Formats.h"
#include "Report/Places.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/JSON.h"
#include <set>

using namespace llvm;

namespace fjcheck {

/// The lines shown before and after a step.
static constexpr unsigned ContextLines = 3;

static json::Array textArray(ArrayRef<std::string> Texts) {
  return json::Array(map_range(Texts, toUTF8));
}

namespace {
class PageData {
public:
  PageData(const Results &R, Sources &Files)
      : R(R), Files(Files), Ranks(rankSuspects(R)) {}

  json::Object build();

private:
  json::Object step(const Span &Where, StringRef Text);
  json::Object castRow(const CastRecord &Cast,
                       ArrayRef<const Finding *> Warnings);
  json::Object findingRow(const Finding &F);
  json::Array rows();
  json::Object sources();

  const Results &R;
  Sources &Files;
  const SuspectRanks Ranks;
  /// The lines that the steps show, by file. Each is stored once.
  std::map<std::string, std::set<unsigned>> Shown;
  /// The explanation and the remedy of each cause that occurs.
  json::Object Causes;
};
} // namespace

json::Object PageData::step(const Span &Where, StringRef Text) {
  unsigned Line = Where.Caret.Line;
  size_t Last =
      std::min<size_t>(Line + ContextLines, Files.lines(Where.File).size());
  for (unsigned N = Line > ContextLines ? Line - ContextLines : 1; N <= Last;
       ++N)
    Shown[Where.File].insert(N);
  Region Marked(Where, Files);
  return json::Object{
      {"file", toUTF8(displayPath(Where.File))},
      {"line", Line},
      {"column", Where.Caret.Column},
      {"marked", json::Array{Marked.Begin.Line, Marked.Begin.Column,
                             Marked.End.Line, Marked.End.Column}},
      {"text", toUTF8(Text)}};
}

json::Object PageData::castRow(const CastRecord &Cast,
                               ArrayRef<const Finding *> Warnings) {
  const CauseText &Why = textOf(Cast.Why);
  std::string Words = toUTF8(Cast.causeWords());
  Causes.try_emplace(Words, json::Object{{"explanation", Why.Explanation},
                                         {"remedy", Why.Remedy}});
  json::Array Before, After;
  ArrayRef<Note> Path = Cast.Suspect ? Cast.Suspect.Path : Cast.Path;
  if (Cast.Guard && Path.empty())
    Before.push_back(step(Cast.Guard, "the test that guards the cast"));
  for (const Note &N : Path)
    Before.push_back(step(N.Where, N.Text));
  for (const Finding *F : Warnings)
    if (F->BadCast)
      After.push_back(step(F->Where, F->Message));
  json::Object Row{{"verdict", verdictName(Cast.Result)},
                   {"at", step(Cast.Where, "the cast")},
                   {"from", toUTF8(Cast.From)},
                   {"to", toUTF8(Cast.To)},
                   {"function", toUTF8(Cast.Function)},
                   {"reason", toUTF8(Cast.Reason)},
                   {"cause", std::move(Words)},
                   {"before", std::move(Before)},
                   {"after", std::move(After)},
                   {"admitted", textArray(Cast.Admitted)},
                   {"trusts", textArray(Cast.Trusts)},
                   {"signatures", textArray(Cast.Paste.Signatures)}};
  if (!Cast.Paste.Guard.Condition.empty())
    Row["guard"] = toUTF8(guardCode(Cast.Paste.Guard));
  if (!Cast.Paste.Words.empty())
    Row["remedy"] = Cast.Paste.Words;
  if (Cast.Spoiler.Where)
    Row["spoiler"] = step(Cast.Spoiler.Where, Cast.Spoiler.Text);
  if (Cast.Suspect) {
    Row["remark"] = "suspect";
    Row["suspect"] = json::Object{{"rank", Ranks.lookup(&Cast)},
                                  {"class", toUTF8(Cast.Suspect.Class)},
                                  {"reason", toUTF8(Cast.Suspect.Reason)}};
  }
  if (Cast.Result == Verdict::Unsafe && Warnings.empty())
    Row["remark"] = "silenced";
  return Row;
}

json::Object PageData::findingRow(const Finding &F) {
  json::Array Before;
  for (const Note &N : F.Notes)
    if (N.Where)
      Before.push_back(step(N.Where, N.Text));
  return json::Object{{"verdict", "finding"},
                      {"at", step(F.Where, F.Message)},
                      {"check", F.Check},
                      {"function", toUTF8(F.Function)},
                      {"reason", toUTF8(F.Message)},
                      {"before", std::move(Before)}};
}

/// A row for each cast, and for each finding that is not part of a cast's row.
json::Array PageData::rows() {
  std::map<Span, SmallVector<const Finding *, 2>> Warnings;
  for (const CastRecord &Cast : R.Casts)
    Warnings.try_emplace(Cast.Where);
  json::Array Rows;
  for (const Finding &F : R.Findings) {
    auto Cast = Warnings.find(F.BadCast ? F.BadCast : F.Where);
    if (Cast != Warnings.end() && (F.BadCast || F.Check.ends_with("-downcast")))
      Cast->second.push_back(&F);
    else
      Rows.push_back(findingRow(F));
  }
  for (const CastRecord &Cast : R.Casts)
    Rows.push_back(castRow(Cast, Warnings[Cast.Where]));
  return Rows;
}

json::Object PageData::sources() {
  json::Object All;
  for (const auto &[Path, Numbers] : Shown) {
    json::Object Lines;
    for (unsigned Number : Numbers)
      Lines[utostr(Number)] = readableLine(Files, Path, Number);
    All[toUTF8(displayPath(Path))] = std::move(Lines);
  }
  return All;
}

json::Object PageData::build() {
  json::Array Failures, Contracts;
  for (const FailureRecord &Failure : R.Failures)
    Failures.push_back(json::Object{{"message", toUTF8(Failure.Message)},
                                    {"details", toUTF8(Failure.Details)}});
  for (const auto &[Path, Answer] : R.Contracts)
    Contracts.push_back(json::Object{{"file", toUTF8(displayPath(Path))},
                                     {"answer", nameOf(Answer.Result)},
                                     {"reasons", textArray(Answer.Reasons)}});
  json::Object Bases;
  for (const auto &[Name, Direct] : R.Bases)
    Bases[toUTF8(Name)] = textArray(Direct);
  // The rows decide which sources and causes are needed.
  json::Array Rows = rows();
  return json::Object{
      {"version", FJCHECK_VERSION},      {"context", ContextLines},
      {"failures", std::move(Failures)}, {"contracts", std::move(Contracts)},
      {"rows", std::move(Rows)},         {"causes", std::move(Causes)},
      {"bases", std::move(Bases)},       {"sources", sources()}};
}

void writeHtml(const Results &R, Sources &Files, raw_ostream &OS) {
  StringRef Rest = asset("Page.html");
  auto CopyUpTo = [&](StringRef Slot) -> raw_ostream & {
    StringRef Before;
    std::tie(Before, Rest) = Rest.split(Slot);
    return OS << Before;
  };
  std::string Data;
  raw_string_ostream(Data) << json::Value(PageData(R, Files).build());
  CopyUpTo("@STYLE@") << asset("Page.css");
  // Without a '<', no text of the user's can end the element that holds it.
  CopyUpTo("@DATA@");
  interleave(split(Data, '<'), OS, "\\u003c");
  CopyUpTo("@SCRIPT@") << asset("Page.js") << Rest;
}

} // namespace fjcheck
