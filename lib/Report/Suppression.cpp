//===- Suppression.cpp - NOLINT comments and lists of checks --------------===//

#include "Report/Suppression.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/GlobPattern.h"

using namespace llvm;

namespace fjcheck {

bool isSelected(StringRef Globs, StringRef Check, bool Otherwise) {
  SmallVector<StringRef> Items;
  SplitString(Globs, Items, ", \t\n");
  for (StringRef Item : reverse(Items)) {
    bool Enables = !Item.consume_front("-");
    if (std::optional<GlobPattern> Glob =
            expectedToOptional(GlobPattern::create(Item));
        Glob && Glob->match(Check))
      return Enables;
  }
  return Otherwise;
}

/// Takes a list of checks off the front of \p Text, if one is there and closed.
static std::optional<SmallVector<StringRef, 2>> consumeGlobs(StringRef &Text) {
  if (!Text.starts_with("(") || !Text.contains(')'))
    return std::nullopt;
  StringRef List;
  std::tie(List, Text) = Text.drop_front().split(')');
  SmallVector<StringRef, 2> Globs;
  for (StringRef Glob : split(List, ','))
    Globs.push_back(Glob.trim());
  return Globs;
}

/// Like clang-tidy, this does not ask whether the word is in a comment.
static std::vector<NoLintComments::Region>
findRegions(ArrayRef<StringRef> Lines) {
  static constexpr StringLiteral Word = "NOLINT";
  std::vector<NoLintComments::Region> Found, Open;
  uint32_t Number = 0;
  for (StringRef Line : Lines) {
    ++Number;
    for (StringRef Rest = Line; Rest.contains(Word);) {
      Rest = Rest.split(Word).second;
      Location::Point At{Number,
                         static_cast<uint32_t>(Line.size() - Rest.size())};
      StringRef Kind = Rest.take_while(isAlpha);
      Rest = Rest.drop_front(Kind.size());
      if (Kind.empty()) {
        Found.push_back({{Number, 0}, {Number + 1, 0}, consumeGlobs(Rest)});
      } else if (Kind == "NEXTLINE") {
        Found.push_back({{Number + 1, 0}, {Number + 2, 0}, consumeGlobs(Rest)});
      } else if (Kind == "BEGIN") {
        Open.push_back({At, At, consumeGlobs(Rest)});
      } else if (Kind == "END") {
        // It closes only the innermost block, and only with the same list.
        if (auto Globs = consumeGlobs(Rest);
            !Open.empty() && Open.back().Globs == Globs) {
          Found.push_back({Open.back().Begin, At, std::move(Globs)});
          Open.pop_back();
        }
      }
    }
  }
  return Found;
}

/// Only `*` is special here, and a glob that starts with `-` undoes nothing.
static bool namesCheck(StringRef Glob, StringRef Check) {
  return !Glob.starts_with("-") &&
         Glob.find_first_of("?[\\ \t") == StringRef::npos &&
         isSelected(Glob, Check, false);
}

bool NoLintComments::silenceAt(const Span &Where, StringRef Check) {
  auto [It, IsNew] = Regions.try_emplace(Where.File);
  if (IsNew)
    It->second = findRegions(Files.lines(Where.File));
  return any_of(It->second, [&](const Region &R) {
    return R.Begin < Where.Caret && Where.Caret < R.End &&
           (!R.Globs ||
            any_of(
                *R.Globs,
                [&](StringRef Glob) { return namesCheck(Glob, Check); }));
  });
}

bool NoLintComments::silence(const Finding &F) {
  auto Silences = [&](StringRef Check, const Span &Main) {
    return silenceAt(Main, Check) ||
           any_of(F.SilencedAt,
                  [&](const Span &Also) { return silenceAt(Also, Check); });
  };
  return Silences(F.Check, F.Where) ||
         (F.BadCast && Silences("fjcheck-unsafe-downcast", F.BadCast));
}

} // namespace fjcheck
