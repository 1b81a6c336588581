//===- Html.cpp - One self-contained page ---------------------------------===//

#include "Report/Formats.h"
#include "llvm/ADT/StringExtras.h"
#include <fmt/format.h>
#include <set>

using namespace llvm;

namespace fjcheck {

static constexpr StringLiteral Head = R"(<!DOCTYPE html>
<html lang="en"><head><meta charset="utf-8"><title>fjcheck report</title>
<meta name="viewport" content="width=device-width, initial-scale=1">
<style>
body { font: 15px/1.4 system-ui, sans-serif; margin: 2em auto; max-width: 78em; padding: 0 1em; color: #1d2430; }
table { border-collapse: collapse; width: 100%; }
th, td { border-bottom: 1px solid #d8dce3; padding: .4em .6em; text-align: left; vertical-align: top; overflow-wrap: anywhere; }
td:nth-child(2) { width: 24%; }
td:first-child { white-space: nowrap; }
pre { background: #f4f5f8; margin: .2em 0 .8em; overflow-x: auto; padding: .4em .6em; }
mark { background: #ffe08a; } summary { cursor: pointer; }
input[type=search] { font: inherit; margin: 1em 0; padding: .3em; width: 24em; }
.tag { border-radius: .3em; display: inline-block; padding: .1em .6em; }
.totals .tag { font-size: 1.1em; margin-right: .5em; padding: .4em .8em; }
.safe { background: #cdeccf; } .unsafe { background: #fbcaca; }
.required { background: #d3e3fb; } .unknown { background: #fbeab8; }
svg { display: block; } svg text { font: 13px ui-monospace, monospace; fill: #69717f; }
svg path { fill: none; stroke: #9aa2b0; }
svg .right { fill: #14691e; font-weight: bold; } svg .wrong { fill: #b01717; font-weight: bold; }
</style></head><body><h1>fjcheck report</h1>
)";

static constexpr StringLiteral Tail = R"(<script>
function applyFilter() {
  const text = document.getElementById('filter').value.toLowerCase();
  for (const row of document.querySelectorAll('#casts tbody tr'))
    row.hidden = !document.getElementById('show-' + row.dataset.verdict).checked ||
        !Array.from(row.querySelectorAll('.key')).some(cell => cell.textContent.toLowerCase().includes(text));
}
document.addEventListener('input', applyFilter);
</script></body></html>
)";

static std::string escape(StringRef Text) {
  std::string Result;
  raw_string_ostream OS(Result);
  printHTMLEscaped(toUTF8(Text), OS);
  return Result;
}

namespace {
class Page {
public:
  Page(const Results &R, Sources &Files, raw_ostream &OS)
      : R(R), Files(Files), OS(OS) {
    for (const auto &[Name, Bases] : R.Bases)
      for (const std::string &Base : Bases)
        Subclasses[Base].push_back(Name);
  }

  void write();

private:
  void writeStep(const Note &Step);
  void writeHierarchy(const CastRecord &Cast);
  void writeCast(const CastRecord &Cast);

  const Results &R;
  Sources &Files;
  raw_ostream &OS;
  std::map<std::string, std::vector<std::string>> Subclasses;
};
} // namespace

void Page::writeStep(const Note &Step) {
  const Span &Where = Step.Where;
  StringRef Line = Files.line(Where.File, Where.Caret.Line);
  size_t From =
      Where.Begin.Line == Where.Caret.Line ? Where.Begin.Column - 1 : 0;
  size_t To =
      Where.End.Line == Where.Caret.Line ? Where.End.Column - 1 : Line.size();
  OS << "<li>" << escape(placeName(Where)) << ": " << escape(Step.Text)
     << "<pre>" << escape(Line.take_front(From)) << "<mark>"
     << escape(Line.slice(From, To)) << "</mark>" << escape(Line.substr(To))
     << "</pre></li>\n";
}

/// A tree, one class a row, from the cast's source class down.
void Page::writeHierarchy(const CastRecord &Cast) {
  constexpr unsigned MaxRows = 60;
  constexpr unsigned Pitch = 20;
  struct Row {
    std::string Name;
    unsigned Depth, ParentRow;
    bool IsRight;
  };
  std::string Shapes;
  std::set<std::string> Drawn;
  unsigned Rows = 0;
  for (std::vector<Row> Work{
           {Cast.From == "void" ? Cast.To : Cast.From, 0, 0, false}};
       !Work.empty() && Rows < MaxRows;) {
    Row Next = Work.back();
    Work.pop_back();
    if (!Drawn.insert(Next.Name).second)
      continue;
    Next.IsRight |= Next.Name == Cast.To;
    bool Reaches = is_contained(Cast.Admitted, Next.Name);
    if (Next.Depth)
      Shapes += fmt::format(R"(<path d="M{} {}V{}h10"/>)",
                            (Next.Depth - 1) * Pitch + 6,
                            Next.ParentRow * Pitch + 18, Rows * Pitch + 10);
    Shapes += fmt::format(
        R"(<text x="{}" y="{}" class="{}">{}{}{}</text>)", Next.Depth * Pitch,
        Rows * Pitch + 14, !Reaches ? "" : (Next.IsRight ? "right" : "wrong"),
        escape(Next.Name), Reaches ? " &#9679; may reach the cast" : "",
        Next.Name == Cast.To ? " (target)" : "");
    for (const std::string &Sub : reverse(Subclasses[Next.Name]))
      Work.push_back({Sub, Next.Depth + 1, Rows, Next.IsRight});
    ++Rows;
  }
  OS << R"(<svg role="img" aria-label="class hierarchy" width="100%" height=")"
     << Rows * Pitch << "\">" << Shapes << "</svg>";
}

void Page::writeCast(const CastRecord &Cast) {
  StringRef Name = verdictName(Cast.Result);
  OS << "<tr data-verdict=\"" << Name << "\"><td><span class=\"tag " << Name
     << "\">" << Name << "</span></td><td class=\"key\">"
     << escape(placeName(Cast.Where)) << "</td><td class=\"key\">"
     << escape(Cast.From) << " &rarr; " << escape(Cast.To)
     << "</td><td><details" << (Cast.Result == Verdict::Unsafe ? " open" : "")
     << "><summary class=\"key\">" << escape(Cast.Reason) << "</summary><ol>\n";
  if (Cast.Guard && Cast.Path.empty())
    writeStep({Cast.Guard, "the guard"});
  for (const Note &Step : Cast.Path)
    writeStep(Step);
  writeStep({Cast.Where, "the cast"});
  OS << "</ol>";
  writeHierarchy(Cast);
  OS << "</details></td></tr>\n";
}

void Page::write() {
  static constexpr Verdict WorstFirst[] = {Verdict::Unsafe, Verdict::Unknown,
                                           Verdict::Required, Verdict::Safe};
  OS << Head << "<p class=\"totals\">";
  for (Verdict V : WorstFirst)
    OS << fmt::format(
        R"(<label class="tag {0}"><input type="checkbox" id="show-{0}" checked> {1} {0}</label>)",
        verdictName(V).str(), count_if(R.Casts, [V](const CastRecord &Cast) {
          return Cast.Result == V;
        }));
  OS << "</p>\n<input type=\"search\" id=\"filter\" aria-label=\"Filter\" "
        "placeholder=\"Filter by file, class or reason\">\n"
        "<table "
        "id=\"casts\"><thead><tr><th>Verdict</th><th>Place</th><th>Cast</"
        "th><th style=\"width:55%\">Reason</th></tr></thead><tbody>\n";
  for (Verdict V : WorstFirst)
    for (const CastRecord &Cast : R.Casts)
      if (Cast.Result == V)
        writeCast(Cast);
  OS << "</tbody></table>\n";
  bool HasHeading = false;
  for (const Finding &F : R.Findings) {
    if (F.Check.ends_with("-downcast"))
      continue;
    OS << (std::exchange(HasHeading, true) ? "" : "<h2>Other findings</h2>\n")
       << "<h3>" << escape(F.Check) << "</h3><ol>";
    for (const Note &Step : F.Notes)
      writeStep(Step);
    writeStep({F.Where, F.Message});
    OS << "</ol>\n";
  }
  OS << Tail;
}

void writeHtml(const Results &R, Sources &Files, raw_ostream &OS) {
  Page(R, Files, OS).write();
}

} // namespace fjcheck
