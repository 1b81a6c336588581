//===- Review.cpp - The part of the results that is asked for -------------===//

#include "Runner/Review.h"
#include "llvm/Support/FileSystem.h"
#include <functional>
#include <set>

using namespace llvm;

namespace fjcheck {

Expected<Review> Review::of(const Options &O) {
  Review Result;
  // A misspelt name would look like a clean file.
  for (const std::string &Path : O.Only)
    if (!sys::fs::exists(Path) && !isWildcard(Path))
      return createStringError("--only=" + Path + ": no such file or folder");
  if (!O.Only.empty())
    Result.Only.emplace(O.Only);
  if (Error E = LineFilter::parse(O.LineFilter).moveInto(Result.Lines))
    return std::move(E);
  if (!O.DiffBase.empty())
    if (Error E = Change::since(O.DiffBase).moveInto(Result.Diff))
      return createStringError("--diff=" + O.DiffBase + ": " +
                               toString(std::move(E)));
  if (Result.isPartial() && !O.WriteBaseline.empty())
    return createStringError("a baseline lists all findings, so it cannot be "
                             "written with --only, --line-filter or --diff");
  if (Result.isPartial() && sys::fs::equivalent(O.Report, O.Ratchet))
    return createStringError("a ratchet lists all casts, so it cannot be "
                             "replaced with --only, --line-filter or --diff");
  return Result;
}

void Review::narrow(Results &R, const std::optional<Results> &Former) const {
  // A check's name or a verdict, at a place in the former text.
  std::set<std::tuple<std::string, unsigned, unsigned, StringRef>> Known;
  if (Former) {
    auto Add = [&](const Span &At, StringRef What) {
      Known.emplace(realPath(At.File), At.Caret.Line, At.Caret.Column, What);
    };
    for (const Finding &F : Former->Findings)
      Add(F.Where, F.Check);
    for (const CastRecord &Cast : Former->Casts)
      Add(Cast.Where, verdictName(Cast.Result));
  }
  auto IsNew = [&](const Span &At, StringRef What) {
    return Former && !Known.contains({realPath(At.File),
                                      Diff->formerLine(At.File, At.Caret.Line),
                                      At.Caret.Column, What});
  };
  auto IsWanted = [&](const Span &Where, ArrayRef<Note> Notes, StringRef What) {
    auto Anywhere = [&](function_ref<bool(StringRef, unsigned, unsigned)> Has) {
      auto Holds = [&](const Span &At) {
        return At && Has(At.File, At.Caret.Line,
                         std::max(At.Caret.Line, At.End.Line));
      };
      return Holds(Where) ||
             any_of(Notes, [&](const Note &N) { return Holds(N.Where); });
    };
    return (!Only || Anywhere([&](StringRef File, unsigned, unsigned) {
             return Only->contains(File);
           })) &&
           (Lines.empty() ||
            Anywhere(std::bind_front(&LineFilter::passes, &Lines))) &&
           (!Diff || Anywhere(std::bind_front(&Change::touches, &*Diff)) ||
            IsNew(Where, What));
  };
  for (Finding &F : R.Findings)
    F.IsOutOfScope = !IsWanted(F.Where, F.Notes, F.Check);
  erase_if(R.Casts, [&](const CastRecord &Cast) {
    return !IsWanted(Cast.Where, Cast.Path, verdictName(Cast.Result));
  });
}

} // namespace fjcheck
