//===- Sarif.cpp - SARIF 2.1.0 --------------------------------------------===//
//
// Clang's SarifDocumentWriter has no fingerprints, and needs a SourceManager.
//
//===----------------------------------------------------------------------===//

#include "Checks/Check.h"
#include "Report/Baseline.h"
#include "Report/Formats.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/FileSystem.h"
#include "llvm/Support/JSON.h"
#include "llvm/Support/Path.h"

using namespace llvm;

namespace fjcheck {

using json::Array;

static std::string percentEncode(StringRef Path) {
  std::string Result;
  for (char C : Path)
    Result += isAlnum(C) || StringRef("/-._~").contains(C)
                  ? std::string(1, C)
                  : "%" + toHex(StringRef(&C, 1));
  return Result;
}

/// Braces and brackets would be placeholders and links.
static json::Object message(StringRef Text) {
  std::string Escaped;
  for (char C : toUTF8(Text)) {
    if (C == '[' || C == ']')
      Escaped += '\\';
    Escaped.append(C == '{' || C == '}' ? 2 : 1, C);
  }
  return json::Object{{"text", std::move(Escaped)}};
}

static json::Object location(const Span &Where, Sources &Files) {
  auto Column = [&](Location::Point At) {
    StringRef Before =
        Files.line(Where.File, At.Line).take_front(At.Column - 1);
    Before.consume_front("\xEF\xBB\xBF");
    return 1 +
           count_if(toUTF8(Before), [](char C) { return (C & 0xC0) != 0x80; });
  };
  std::string Path = displayPath(Where.File);
  json::Object Artifact{
      {"uri",
       (sys::path::is_absolute(Path) ? "file://" : "") + percentEncode(Path)}};
  if (sys::path::is_relative(Path))
    Artifact["uriBaseId"] = "SRCROOT";
  Location::Point Begin = Where.Begin.Line ? Where.Begin : Where.Caret;
  Location::Point End = std::max(Begin, Where.End);
  return json::Object{
      {"physicalLocation",
       json::Object{{"artifactLocation", std::move(Artifact)},
                    {"region", json::Object{{"startLine", Begin.Line},
                                            {"startColumn", Column(Begin)},
                                            {"endLine", End.Line},
                                            {"endColumn", Column(End)}}}}}};
}

static json::Object result(const Finding &F, Sources &Files,
                           StringMap<unsigned> &Seen) {
  std::string Print = fingerprint(F, Files);
  json::Object Result{
      {"ruleId", F.Check},
      {"level", F.IsError ? "error" : "warning"},
      {"message", message(F.Message)},
      {"locations", Array{location(F.Where, Files)}},
      {"partialFingerprints",
       json::Object{
           {"fjcheck/v1", Print + ":" + std::to_string(++Seen[Print])}}}};
  if (F.Notes.empty())
    return Result;
  Array Steps;
  Note Last{F.Where, F.Message};
  for (const Note &N : concat<const Note>(F.Notes, ArrayRef(Last))) {
    json::Object Place = location(N.Where, Files);
    Place["message"] = message(N.Text);
    Steps.push_back(json::Object{{"location", std::move(Place)}});
  }
  Result["codeFlows"] = Array{json::Object{
      {"threadFlows", Array{json::Object{{"locations", std::move(Steps)}}}}}};
  return Result;
}

void writeSarif(const Results &R, Sources &Files, raw_ostream &OS) {
  Array Rules;
  for (const Check &C : allChecks()) {
    std::string Help = (C.Summary + " The manual's page is checks/" +
                        C.Name.substr(StringRef("fjcheck-").size()) + ".md.")
                           .str();
    Rules.push_back(json::Object{
        {"id", C.Name},
        {"shortDescription", message(C.Summary)},
        {"fullDescription", message(C.Summary)},
        {"help", message(Help)},
        {"defaultConfiguration", json::Object{{"enabled", C.IsOnByDefault}}}});
  }
  Array Found;
  StringMap<unsigned> Seen;
  for (const Finding &F : R.Findings)
    Found.push_back(result(F, Files, Seen));
  json::Object Run{
      {"tool",
       json::Object{{"driver", json::Object{{"name", "fjcheck"},
                                            {"version", FJCHECK_VERSION},
                                            {"rules", std::move(Rules)}}}}},
      {"columnKind", "unicodeCodePoints"},
      {"results", std::move(Found)}};
  if (SmallString<256> Here; !sys::fs::current_path(Here))
    Run["originalUriBaseIds"] = json::Object{
        {"SRCROOT",
         json::Object{
             {"uri",
              "file://" + percentEncode(StringRef(Here).rtrim('/')) + "/"}}}};
  json::OStream(OS, 2).value(
      json::Object{{"$schema", "https://json.schemastore.org/sarif-2.1.0.json"},
                   {"version", "2.1.0"},
                   {"runs", Array{std::move(Run)}}});
  OS << '\n';
}

} // namespace fjcheck
