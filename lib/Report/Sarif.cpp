//===- Sarif.cpp - SARIF 2.1.0 --------------------------------------------===//
//
// Clang's SarifDocumentWriter has no fingerprints, and needs a SourceManager.
//
//===----------------------------------------------------------------------===//

#include "Checks/Check.h"
#include "Report/Assets.h"
#include "Report/Baseline.h"
#include "Report/Formats.h"
#include "Report/LineHashes.h"
#include "Report/Places.h"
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

static json::Object artifact(StringRef File) {
  std::string Path = displayPath(File);
  if (sys::path::is_absolute(Path))
    return json::Object{{"uri", "file://" + percentEncode(Path)}};
  return json::Object{{"uri", percentEncode(Path)}, {"uriBaseId", "SRCROOT"}};
}

static json::Object region(const Span &Where, Sources &Files) {
  Region Extent(Where, Files);
  return json::Object{{"startLine", Extent.Begin.Line},
                      {"startColumn", Extent.Begin.Column},
                      {"endLine", Extent.End.Line},
                      {"endColumn", Extent.End.Column}};
}

static json::Object location(const Span &Where, Sources &Files) {
  return json::Object{{"physicalLocation",
                       json::Object{{"artifactLocation", artifact(Where.File)},
                                    {"region", region(Where, Files)}}}};
}

static json::Object codeFlow(const Finding &F, Sources &Files) {
  Array Steps;
  Note Last{F.Where, F.Message};
  for (const Note &N : concat<const Note>(F.Notes, ArrayRef(Last))) {
    json::Object Place = N.Where ? location(N.Where, Files) : json::Object();
    Place["message"] = message(N.Text);
    Steps.push_back(json::Object{{"location", std::move(Place)}});
  }
  return json::Object{
      {"threadFlows", Array{json::Object{{"locations", std::move(Steps)}}}}};
}

static json::Object fix(const Note &Edit, Sources &Files) {
  json::Object Replacement{
      {"deletedRegion", region(Edit.Where, Files)},
      {"insertedContent", json::Object{{"text", toUTF8(Edit.Text)}}}};
  json::Object Change{{"artifactLocation", artifact(Edit.Where.File)},
                      {"replacements", Array{std::move(Replacement)}}};
  return json::Object{{"description", message("Write '" + Edit.Text + "'")},
                      {"artifactChanges", Array{std::move(Change)}}};
}

static Array results(ArrayRef<Finding> Findings, Sources &Files) {
  Array All;
  StringMap<unsigned> Seen;
  StringMap<std::vector<std::string>> HashesByFile;
  for (const Finding &F : Findings) {
    std::string Print = fingerprint(F, Files);
    json::Object Prints{{"fjcheck/v1", Print + ":" + utostr(++Seen[Print])}};
    std::vector<std::string> &Hashes = HashesByFile[F.Where.File];
    if (Hashes.empty())
      Hashes = lineHashes(Files.lines(F.Where.File));
    if (size_t Index = Region(F.Where, Files).Begin.Line - 1;
        Index < Hashes.size())
      Prints["primaryLocationLineHash"] = Hashes[Index];

    json::Object Result{{"ruleId", F.Check},
                        {"level", F.IsError ? "error" : "warning"},
                        {"message", message(F.Message)},
                        {"locations", Array{location(F.Where, Files)}},
                        {"partialFingerprints", std::move(Prints)}};
    if (!F.Notes.empty())
      Result["codeFlows"] = Array{codeFlow(F, Files)};
    if (F.Fix.Where)
      Result["fixes"] = Array{fix(F.Fix, Files)};
    All.push_back(std::move(Result));
  }
  return All;
}

static json::Value rule(const Check &C) {
  StringRef Page = asset((C.Name.split('-').second + ".md").str());
  return json::Object{
      {"id", C.Name},
      {"shortDescription", message(C.Summary)},
      {"fullDescription", message(C.Summary)},
      {"help", json::Object{{"text", Page}, {"markdown", Page}}},
      {"defaultConfiguration", json::Object{{"enabled", C.IsOnByDefault}}},
      {"properties", json::Object{{"tags", Array{"correctness"}}}}};
}

/// Without this, a reader takes the alerts of a failed file to be fixed.
static json::Object invocation(ArrayRef<FailureRecord> Failures) {
  Array Notifications;
  for (const FailureRecord &Failure : Failures) {
    std::string Text = Failure.Message + "\n" + Failure.Details;
    json::Object Notification{{"level", "error"},
                              {"message", message(StringRef(Text).rtrim())}};
    if (!Failure.File.empty())
      Notification["locations"] = Array{json::Object{
          {"physicalLocation",
           json::Object{{"artifactLocation", artifact(Failure.File)}}}}};
    Notifications.push_back(std::move(Notification));
  }
  return json::Object{{"executionSuccessful", Failures.empty()},
                      {"toolExecutionNotifications", std::move(Notifications)}};
}

void writeSarif(const Results &R, Sources &Files, raw_ostream &OS) {
  json::Object Driver{{"name", "fjcheck"},
                      {"version", FJCHECK_VERSION},
                      {"rules", Array(map_range(allChecks(), rule))}};
  json::Object Run{{"tool", json::Object{{"driver", std::move(Driver)}}},
                   {"invocations", Array{invocation(R.Failures)}},
                   {"columnKind", "unicodeCodePoints"},
                   {"results", results(R.Findings, Files)}};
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
