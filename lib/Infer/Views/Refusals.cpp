//===- Refusals.cpp - The arguments that a function accepts ---------------===//

#include "Infer/Views/Refusals.h"
#include "Infer/Rules/Casts.h"

using namespace llvm;

namespace fjcheck::views {

/// Takes \p Cast out of what is accepted; false if no type can say the rest.
static bool refuse(Speller &Words, Behaviour &Does, Refusal Cast) {
  typing::Lattice &L = Words.L;
  complete(L, Cast.When, Does.Whole);
  Values &Wrong = Cast.When.at(Cast.Operand);
  Wrong = {L.meet(Wrong.Ints, typing::NotZero),
           L.filter(Wrong.Targets, [&](typing::TargetId T) {
             return !passes(Words.All, *Cast.Where, T);
           })};
  std::vector<Region> Left;
  for (const Region &Part : Does.Accepted)
    append_range(Left, without(L, Part, Cast.When));
  coalesce(L, Left);
  // That a cast holds for null goes without saying.
  erase_if(Left, [&](const Region &Part) {
    return !spellable(Words, Does, Part) ||
           any_of(Part, [&](const auto &Entry) {
             return Entry.second.Targets == typing::NoTargets &&
                    Does.Whole.at(Entry.first).Targets != typing::NoTargets;
           });
  });
  Does.Accepted = std::move(Left);
  return !Does.Accepted.empty() && Does.Accepted.size() <= FewMembers;
}

/// Where casts of one operand are at odds, something that no region holds must
/// choose among them. So none of them is made a condition.
void findAccepted(Speller &Words, Behaviour &Does,
                  std::vector<Refusal> Refusals) {
  for (;;) {
    Does.Accepted = {Does.Whole};
    auto AtOdds = find_if(Refusals, [&](const Refusal &Cast) {
      return !refuse(Words, Does, Cast);
    });
    if (AtOdds == Refusals.end())
      break;
    Does.MayFail = true;
    erase_if(Refusals, [Operand = AtOdds->Operand](const Refusal &Cast) {
      return Cast.Operand == Operand;
    });
  }
  for (const Region &Part : std::exchange(Does.Accepted, {}))
    if (std::optional<Region> Said = spellable(Words, Does, Part))
      Does.Accepted.push_back(std::move(*Said));
  sortByClass(Words.L, Does.Accepted);
}

} // namespace fjcheck::views
