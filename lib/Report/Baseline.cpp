//===- Baseline.cpp - Findings that a project has accepted for now --------===//

#include "Report/Baseline.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/Format.h"
#include "llvm/Support/Path.h"
#include "llvm/Support/xxhash.h"

using namespace llvm;

namespace fjcheck {

static constexpr StringLiteral Magic = "fjcheck-baseline";
static constexpr unsigned Version = 1;
static constexpr size_t FingerprintLength = 16;

std::string fingerprint(const Finding &F, Sources &Files) {
  StringRef Line = Files.line(F.Where.File, F.Where.Caret.Line);
  Line.consume_front("\xEF\xBB\xBF");
  std::string Code = Line.split("//").first.str();
  erase_if(Code, [](char C) { return isSpace(C) || !isASCII(C); });
  // The names of unnamed classes and lambdas hold their place.
  auto Stable = [](StringRef Text) { return Text.split(" at ").first; };
  // Version 1 knows no article but "a".
  std::string Words =
      (" " + Stable(F.BaselineText.empty() ? F.Message : F.BaselineText)).str();
  for (size_t At; (At = Words.find(" an '")) != std::string::npos;)
    Words.erase(At + 2, 1);
  std::string Key =
      join_items('\n', F.Check, Words.substr(1), Stable(F.Function),
                 sys::path::filename(F.Where.File), Code);
  return utohexstr(xxh3_64bits(Key), /*LowerCase=*/true, FingerprintLength);
}

Baseline::Baseline(ArrayRef<Finding> Findings, Sources &Files) {
  for (const Finding &F : Findings) {
    std::string Label = toUTF8((sys::path::filename(F.Where.File) + ": " +
                                F.Message + " [" + F.Check + "]")
                                   .str());
    std::replace_if(
        Label.begin(), Label.end(),
        [](char C) { return C == '\n' || C == '\r'; }, ' ');
    Labels[fingerprint(F, Files)].push_back(std::move(Label));
  }
}

void Baseline::write(raw_ostream &OS) const {
  std::vector<std::pair<StringRef, StringRef>> Entries;
  for (const auto &Same : Labels)
    for (StringRef Label : Same.getValue())
      Entries.emplace_back(Label, Same.getKey());
  sort(Entries);
  OS << Magic << ' ' << Version << '\n';
  for (const auto &[Label, Print] : Entries)
    OS << Print << ' ' << Label << '\n';
}

Expected<Baseline> Baseline::read(StringRef Path) {
  Expected<std::string> Text = readText(Path);
  if (!Text)
    return Text.takeError();
  Baseline Result;
  bool HasHeader = false;
  unsigned Number = 0;
  for (StringRef Line : split(*Text, '\n')) {
    auto Fail = [&, Number = ++Number](const Twine &Why) {
      return createStringError(Path + ":" + Twine(Number) + ": " + Why);
    };
    auto [First, Rest] = getToken(Line);
    if (First.empty() || First.starts_with("#"))
      continue;
    if (std::exchange(HasHeader, true)) {
      if (First.size() != FingerprintLength || !all_of(First, isHexDigit))
        return Fail("expected a fingerprint of 16 hexadecimal digits");
      Result.Labels[First.lower()].push_back(Rest.trim().str());
    } else if (First != Magic) {
      return Fail("not a baseline: it should start with '" + Magic + " 1'");
    } else if (Rest.trim() != std::to_string(Version)) {
      return Fail("baseline version '" + Rest.trim() +
                  "' needs a newer fjcheck");
    }
  }
  if (!HasHeader)
    return createStringError(Path + ": not a baseline: it is empty");
  return Result;
}

void Baseline::include(const Baseline &Other) {
  for (const auto &[Print, Theirs] : Other.Labels)
    if (std::vector<std::string> &Ours = Labels[Print];
        Ours.size() < Theirs.size())
      Ours = Theirs;
}

void Baseline::subtractFrom(std::vector<Finding> &Findings, Sources &Files,
                            function_ref<bool(const Finding &)> Applies) const {
  StringMap<size_t> Used;
  erase_if(Findings, [&](const Finding &F) {
    auto Entry = Labels.find(fingerprint(F, Files));
    return Entry != Labels.end() && Applies(F) &&
           Used[Entry->first()]++ < Entry->second.size();
  });
}

} // namespace fjcheck
