//===- Ratchet.cpp - Casts that were safe must stay so --------------------===//

#include "Runner/Ratchet.h"
#include "Report/Places.h"
#include "Report/StoredReport.h"
#include "llvm/ADT/BitVector.h"
#include "llvm/ADT/Sequence.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/Path.h"
#include "llvm/Support/Regex.h"
#include <array>

using namespace llvm;

namespace fjcheck {

/// The names of lambdas and unnamed classes hold their places.
static std::string withoutPlaces(std::string Name) {
  static const Regex Place(" at [^()]*:[0-9]+(:[0-9]+)?");
  while (Place.match(Name))
    Name = Place.sub("", Name);
  return Name;
}

static Ratchet::Traits traitsOf(StringRef File, StringRef Function,
                                StringRef From, StringRef To, StringRef Code,
                                StringRef Result) {
  return {toUTF8(File),
          withoutPlaces(toUTF8(Function)),
          withoutPlaces(toUTF8(From)),
          withoutPlaces(toUTF8(To)),
          Code.str(),
          Result == verdictName(Verdict::Safe)};
}

Expected<Ratchet> Ratchet::read(StringRef Path) {
  Expected<json::Array> Casts = readStoredCasts(Path);
  if (!Casts)
    return Casts.takeError();
  Ratchet Result;
  for (const json::Value &Entry : *Casts) {
    const json::Object *Cast = Entry.getAsObject();
    auto Text = [&](StringRef Key) {
      return Cast ? Cast->getString(Key).value_or("") : "";
    };
    if (Text("file").empty() || Text("verdict").empty())
      return createStringError("'" + Path + "': cast " +
                               Twine(Result.Earlier.size() + 1) +
                               " lacks its 'file' or its 'verdict'");
    // A misspelt `safe` would let its proof be lost in silence.
    if (none_of(std::array{Verdict::Safe, Verdict::Required, Verdict::Unknown,
                           Verdict::Unsafe},
                [&](Verdict V) { return verdictName(V) == Text("verdict"); }))
      return createStringError("'" + Path + "': cast " +
                               Twine(Result.Earlier.size() + 1) + " has '" +
                               Text("verdict") +
                               "', not safe, required, unknown or unsafe");
    Result.Earlier.push_back(traitsOf(Text("file"), Text("function"),
                                      Text("from"), Text("to"), Text("code"),
                                      Text("verdict")));
  }
  return Result;
}

/// Two casts with one key are taken for the same. The surest key is first.
static std::vector<std::string> keysOf(const Ratchet::Traits &C) {
  StringRef Name = sys::path::filename(C.File);
  return {
      join_items('\n', C.File, C.Function, C.From, C.To, C.Code),
      // Its line is edited, or the report is too old to have the code.
      join_items('\n', C.File, C.Function, C.From, C.To),
      // Its function is moved to another file.
      join_items('\n', C.Function, C.To, C.Code),
      // The report was written in another folder.
      join_items('\n', Name, C.Function, C.From, C.To),
      // Its function or a class is renamed.
      join_items('\n', Name, C.Code),
  };
}

/// Pairs each cast with at most one earlier, and gives those that are not safe
/// though their partners were.
static BitVector findLosses(ArrayRef<Ratchet::Traits> Earlier,
                            ArrayRef<Ratchet::Traits> Now) {
  auto EarlierKeys = to_vector<0>(map_range(Earlier, keysOf));
  auto NowKeys = to_vector<0>(map_range(Now, keysOf));
  BitVector Taken(Earlier.size()), Paired(Now.size()), Lost(Now.size());
  for (size_t Level : seq(keysOf({}).size())) {
    StringMap<SmallVector<size_t, 1>> Candidates;
    for (auto [I, Keys] : enumerate(EarlierKeys))
      Candidates[Keys[Level]].push_back(I);
    // Among casts that look alike, a verdict changes only if it must have.
    for (bool Changes : {false, true})
      for (auto [I, Keys] : enumerate(NowKeys))
        for (size_t Old : Candidates[Keys[Level]])
          if (!Paired.test(I) && !Taken.test(Old) &&
              Changes == (Earlier[Old].IsSafe != Now[I].IsSafe)) {
            Paired.set(I);
            Taken.set(Old);
            Lost[I] = Changes && Earlier[Old].IsSafe;
          }
  }
  return Lost;
}

std::vector<Finding> Ratchet::lostProofs(ArrayRef<CastRecord> Casts,
                                         Sources &Files) const {
  std::vector<Traits> Now;
  for (const CastRecord &Cast : Casts)
    Now.push_back(traitsOf(displayPath(Cast.Where.File), Cast.Function,
                           Cast.From, Cast.To, codeAt(Cast.Where, Files),
                           verdictName(Cast.Result)));
  BitVector Lost = findLosses(Earlier, Now);
  std::vector<Finding> Errors;
  for (unsigned I : Lost.set_bits()) {
    const CastRecord &Cast = Casts[I];
    Finding &F = Errors.emplace_back(
        Finding{.Check = "--ratchet",
                .Where = Cast.Where,
                .Message = ("the cast to '" + Cast.To +
                            "' was safe, and its verdict is now '" +
                            verdictName(Cast.Result) + "': " + Cast.Reason)
                               .str(),
                .IsError = true});
    if (Cast.Spoiler.Where)
      F.Notes.push_back(Cast.Spoiler);
  }
  return Errors;
}

} // namespace fjcheck
