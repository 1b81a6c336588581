//===- CarryOver.cpp - Verdicts that outlive an edit ----------------------===//

#include "Runner/CarryOver.h"
#include "Checks/Serialize.h"
#include "Core/Binary/Binary.h"
#include "Core/Locations.h"
#include "llvm/ADT/StringExtras.h"

using namespace llvm;

namespace fjcheck {
namespace {

/// Where each line that holds a place has gone. Lines must move whole and keep
/// their order: the checks may compare places, and measure along a line.
class LineMoves {
public:
  /// Fails unless the two units differ only by such moves.
  bool add(StringRef OldUnit, StringRef NewUnit);
  /// Whether \p Unit may have a place in a file whose lines have moved.
  bool mayAffect(StringRef Unit) const;
  bool keepOrder() const;
  /// Fails if it is not known where the line has gone.
  bool apply(StringRef File, uint32_t &Line, uint32_t &Column) const;

private:
  struct Move {
    uint32_t Line = 0, Shift = 0;
    bool operator==(const Move &) const = default;
  };
  StringMap<std::map<uint32_t, Move>> ByFile;
  StringSet<> Moved;
};

} // namespace

bool LineMoves::add(StringRef OldUnit, StringRef NewUnit) {
  std::optional<Program> Old = expectedToOptional(readUnit(OldUnit));
  std::optional<Program> New = expectedToOptional(readUnit(NewUnit));
  if (!Old || !New)
    return false;
  std::vector<Location *> From, To;
  forEachLocation(*Old, [&](Location &Loc) { From.push_back(&Loc); });
  forEachLocation(*New, [&](Location &Loc) { To.push_back(&Loc); });
  if (From.size() != To.size())
    return false;
  for (auto [Before, After] : zip_equal(From, To)) {
    if (!*Before)
      continue;
    StringRef File = Old->str(Before->File);
    std::map<uint32_t, Move> &Lines = ByFile[File];
    for (auto Part : {&Location::Caret, &Location::Begin, &Location::End}) {
      Location::Point Now = After->*Part;
      Location::Point Then = std::exchange(Before->*Part, Now);
      Move Made{Now.Line, Now.Column - Then.Column};
      if (Lines.try_emplace(Then.Line, Made).first->second != Made)
        return false;
      if (Now != Then)
        Moved.insert(File);
    }
  }
  return writeUnit(*Old) == NewUnit;
}

bool LineMoves::mayAffect(StringRef Unit) const {
  return any_of(Moved.keys(),
                [&](StringRef File) { return Unit.contains(File); });
}

bool LineMoves::keepOrder() const {
  return all_of(Moved.keys(), [&](StringRef File) {
    auto Moves = make_second_range(ByFile.at(File));
    return std::adjacent_find(Moves.begin(), Moves.end(), [](Move A, Move B) {
             return A.Line >= B.Line;
           }) == Moves.end();
  });
}

bool LineMoves::apply(StringRef File, uint32_t &Line, uint32_t &Column) const {
  if (!Moved.contains(File))
    return true;
  const std::map<uint32_t, Move> &Lines = ByFile.at(File);
  auto It = Lines.find(Line);
  if (It == Lines.end())
    return false;
  Line = It->second.Line;
  Column += It->second.Shift;
  return true;
}

static std::string digestsOf(ArrayRef<StoredUnit> Units) {
  std::string Text;
  for (const StoredUnit &Unit : Units)
    Text += Unit.Digest + '\n';
  return Text;
}

std::string keyWithUnits(StringRef Setting, ArrayRef<StoredUnit> Units) {
  return Setting.str() + digestsOf(Units);
}

void noteAsLatest(JobRunner &Runs, StringRef Setting,
                  ArrayRef<StoredUnit> Units) {
  Runs.cache().store(Setting, {}, digestsOf(Units));
}

static std::optional<LineMoves> movesSince(StringRef Digests,
                                           ArrayRef<StoredUnit> Units,
                                           const JobRunner &Runs) {
  LineMoves Moves;
  std::vector<StringRef> Unchanged;
  for (const StoredUnit &Unit : Units) {
    StringRef Digest;
    std::tie(Digest, Digests) = Digests.split('\n');
    if (Unit.Digest == Digest)
      Unchanged.push_back(Unit.Bytes);
    else if (std::optional<std::string> Old = Runs.fetch(Digest, Job::Unit);
             !Old || !Moves.add(*Old, Unit.Bytes))
      return std::nullopt;
  }
  // These say which lines of a header have stayed.
  for (StringRef Unit : Unchanged)
    if (Moves.mayAffect(Unit) && !Moves.add(Unit, Unit))
      return std::nullopt;
  return Moves.keepOrder() ? std::optional(std::move(Moves)) : std::nullopt;
}

bool carryOver(JobRunner &Runs, const Job &Judge, StringRef Setting,
               ArrayRef<StoredUnit> Units) {
  std::optional<std::string> Digests = Runs.cache().lookup(Setting);
  if (!Digests || Runs.cache().lookup(Judge.Key))
    return false;
  std::optional<Outcome> Made =
      Runs.recall({.Key = Setting.str() + *Digests, .Gives = Job::Verdicts});
  // What it printed has places in words.
  if (!Made || !Made->Printed.empty())
    return false;
  std::optional<LineMoves> Moves = movesSince(*Digests, Units, Runs);
  if (!Moves)
    return false;
  bool AreAllKnown = true;
  auto Follow = [&](StringRef File, uint32_t &Line, uint32_t &Column) {
    AreAllKnown &= Moves->apply(File, Line, Column);
  };
  Made->Payload =
      serialize(cantFail(deserialize(Made->Payload, {.Place = Follow})));
  if (!AreAllKnown || spellingOf(Made->Payload) != Made->Spelling)
    return false;
  Runs.remember(Judge, *Made);
  return true;
}

} // namespace fjcheck
