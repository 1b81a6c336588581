//===- CodeQuality.cpp - GitLab's Code Quality report ---------------------===//

#include "Report/Baseline.h"
#include "Report/Formats.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/JSON.h"
#include "llvm/Support/xxhash.h"

using namespace llvm;

namespace fjcheck {

void writeCodeQuality(const Results &R, Sources &Files, raw_ostream &OS) {
  json::Array Issues;
  StringMap<unsigned> Seen;
  auto Add = [&](StringRef Check, StringRef Severity, StringRef Message,
                 StringRef File, unsigned Line, StringRef Identity) {
    // GitLab shows only one issue of each fingerprint.
    std::string Path = File.empty() ? "." : displayPath(File);
    std::string Key = join_items('\n', Path, Identity);
    Key += utostr(++Seen[Key]);
    Issues.push_back(json::Object{
        {"check_name", Check},
        {"description", toUTF8(Message)},
        {"severity", Severity},
        {"fingerprint", utohexstr(xxh3_64bits(Key), /*LowerCase=*/true)},
        {"location", json::Object{{"path", toUTF8(Path)},
                                  {"lines", json::Object{{"begin", Line}}}}}});
  };
  // The format has no other way to say that a run failed.
  for (const FailureRecord &Failure : R.Failures)
    Add("fjcheck-not-analysed", "blocker", Failure.Message, Failure.File, 1,
        Failure.Message);
  for (const Finding &F : R.Findings)
    Add(F.Check, F.IsError ? "critical" : "major", F.Message, F.Where.File,
        F.Where.Caret.Line, fingerprint(F, Files));
  json::OStream(OS, 2).value(std::move(Issues));
  OS << '\n';
}

} // namespace fjcheck
