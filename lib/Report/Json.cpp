//===- Json.cpp - The report of all casts ---------------------------------===//

#include "llvm/Support/JSON.h"
#include "Report/Formats.h"
#include "Report/Places.h"
#include "Report/StoredReport.h"
#include "llvm/Support/FileSystem.h"

using namespace llvm;

namespace fjcheck {

static void writeTexts(json::OStream &J, StringRef Key,
                       ArrayRef<std::string> Texts) {
  J.attributeArray(Key, [&] {
    for (const std::string &Text : Texts)
      J.value(toUTF8(Text));
  });
}

static void writePlace(json::OStream &J, const Span &Where) {
  J.attribute("file", toUTF8(displayPath(Where.File)));
  J.attribute("line", Where.Caret.Line);
  J.attribute("column", Where.Caret.Column);
}

static void writePoint(json::OStream &J, StringRef Key, Location::Point At) {
  J.attributeObject(Key, [&] {
    J.attribute("line", At.Line);
    J.attribute("column", At.Column);
  });
}

static void writeNote(json::OStream &J, const Note &N) {
  writePlace(J, N.Where);
  J.attribute("text", toUTF8(N.Text));
}

static void writeRemedy(json::OStream &J, const CastRecord &Cast) {
  J.attribute("remedy", Cast.remedy());
  writeTexts(J, "signatures", Cast.Paste.Signatures);
  if (!Cast.Paste.SignatureFile.empty())
    J.attribute("signatureFile", toUTF8(Cast.Paste.SignatureFile));
  if (const GuardText &Guard = Cast.Paste.Guard; !Guard.Condition.empty())
    J.attributeObject("guard", [&] {
      J.attribute("declaration", toUTF8(Guard.Declaration));
      J.attribute("condition", toUTF8(Guard.Condition));
      J.attribute("cast", toUTF8(Guard.Cast));
      writePoint(J, "begin", Cast.Where.Begin);
      writePoint(J, "end", Cast.Where.End);
    });
  if (!Cast.Doubts.empty())
    J.attributeArray("doubts", [&] {
      for (const Note &Doubt : Cast.Doubts)
        J.object([&] { writeNote(J, Doubt); });
    });
}

static void writeSuspect(json::OStream &J, const SuspectRecord &Suspect,
                         unsigned Rank) {
  static constexpr StringLiteral Grounds[] = {
      "guarded elsewhere", "unknown condition", "passes the guard", "flows"};
  J.attribute("rank", Rank);
  J.attribute("class", toUTF8(Suspect.Class));
  J.attribute("evidence", Grounds[Suspect.Evidence]);
  J.attribute("reason", toUTF8(Suspect.Reason));
  J.attributeArray("path", [&] {
    for (const Note &N : Suspect.Path)
      J.object([&] { writeNote(J, N); });
  });
}

static void writeCast(json::OStream &J, const CastRecord &Cast, unsigned Rank,
                      Sources &Files) {
  writePlace(J, Cast.Where);
  J.attribute("code", codeAt(Cast.Where, Files));
  J.attribute("from", toUTF8(Cast.From));
  J.attribute("to", toUTF8(Cast.To));
  J.attribute("kind", Cast.Kind);
  J.attribute("verdict", verdictName(Cast.Result));
  if (Cast.Result == Verdict::Safe)
    J.attribute("evidence", Cast.evidence());
  J.attribute("reason", toUTF8(Cast.Reason));
  J.attribute("cause", toUTF8(Cast.causeWords()));
  J.attribute("function", toUTF8(Cast.Function));
  writeTexts(J, "admitted", Cast.Admitted);
  writeTexts(J, "trusts", Cast.Trusts);
  if (const CauseText &Why = textOf(Cast.Why); !Why.Remedy.empty()) {
    J.attribute("explanation", Why.Explanation);
    writeRemedy(J, Cast);
  }
  if (Cast.Spoiler.Where)
    J.attributeObject("spoiler", [&] { writeNote(J, Cast.Spoiler); });
  if (Cast.Suspect)
    J.attributeObject("suspect", [&] { writeSuspect(J, Cast.Suspect, Rank); });
}

static void writeFailure(json::OStream &J, const FailureRecord &Failure) {
  if (!Failure.File.empty())
    J.attribute("file", toUTF8(displayPath(Failure.File)));
  J.attribute("message", toUTF8(Failure.Message));
  J.attribute("details", toUTF8(Failure.Details));
}

void writeJson(const Results &R, Sources &Files, StringRef Replaced,
               raw_ostream &OS) {
  SuspectRanks Ranks = rankSuspects(R);
  json::OStream J(OS, 2);
  J.object([&] {
    J.attribute("version", 1);
    J.attributeArray("failures", [&] {
      for (const FailureRecord &Failure : R.Failures)
        J.object([&] { writeFailure(J, Failure); });
    });
    J.attributeArray("casts", [&] {
      for (const CastRecord &Cast : R.Casts)
        J.object([&] { writeCast(J, Cast, Ranks.lookup(&Cast), Files); });
    });
    // They are kept apart, since an earlier proof says nothing of today's code.
    if (!R.Failures.empty() && sys::fs::is_regular_file(Replaced))
      if (std::optional<json::Array> Earlier =
              expectedToOptional(readStoredCasts(Replaced)))
        J.attribute(EarlierCastsKey, std::move(*Earlier));
    if (!R.Contracts.empty())
      J.attributeArray("contracts", [&] {
        for (const auto &Entry : R.Contracts)
          J.object([&] {
            J.attribute("file", toUTF8(displayPath(Entry.first)));
            J.attribute("answer", nameOf(Entry.second.Result));
            writeTexts(J, "reasons", Entry.second.Reasons);
          });
      });
  });
  OS << '\n';
}

} // namespace fjcheck
