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

/// Whether \p Line has \p Directive, bare or with a list that selects \p Check.
static bool hasDirective(StringRef Line, StringRef Directive, StringRef Check) {
  for (size_t At; (At = Line.find(Directive)) != StringRef::npos;) {
    Line = Line.drop_front(At + Directive.size());
    if (!Line.empty() && isAlpha(Line.front()))
      continue;
    if (!Line.starts_with("(") ||
        isSelected(
            Line.drop_front().take_until([](char C) { return C == ')'; }),
            Check, false))
      return true;
  }
  return false;
}

static bool isSilencedAt(const Span &Where, StringRef Check, Sources &Files) {
  unsigned Line = Where.Caret.Line;
  if (hasDirective(Files.line(Where.File, Line), "NOLINT", Check) ||
      hasDirective(Files.line(Where.File, Line - 1), "NOLINTNEXTLINE", Check))
    return true;
  ArrayRef<StringRef> Lines = Files.lines(Where.File);
  unsigned Open = 0;
  for (StringRef Above : Lines.take_front(Line)) {
    Open += hasDirective(Above, "NOLINTBEGIN", Check);
    Open -= Open && hasDirective(Above, "NOLINTEND", Check);
  }
  // A block that never ends would hide the rest of the file by mistake.
  return Open && any_of(Lines.drop_front(std::min<size_t>(Line, Lines.size())),
                        [&](StringRef Below) {
                          return hasDirective(Below, "NOLINTEND", Check);
                        });
}

bool isSilenced(const Finding &F, Sources &Files) {
  auto Silences = [&](StringRef Check, const Span &Main) {
    return isSilencedAt(Main, Check, Files) ||
           any_of(F.SilencedAt, [&](const Span &Also) {
             return isSilencedAt(Also, Check, Files);
           });
  };
  return Silences(F.Check, F.Where) ||
         (F.BadCast && Silences("fjcheck-unsafe-downcast", F.BadCast));
}

} // namespace fjcheck
