//===- Suspects.cpp - Unproved casts that wrong classes flow to -----------===//

#include "Infer/Witness/Suspects.h"
#include "Infer/Witness/Candidates.h"
#include "Infer/Witness/Holders.h"
#include "Support/Wording.h"
#include "llvm/Support/TimeProfiler.h"

using namespace llvm;

namespace fjcheck {

namespace {
/// How the casts of each holder are written.
class Habits {
public:
  struct Tally {
    unsigned Guarded = 0, Unguarded = 0;
    Location Example;
  };
  explicit Habits(Facts &Known);

  Holder holder(const Instr &Cast) const { return Holders.lookup(&Cast); }
  const Tally &tally(const Instr &Cast) { return Tallies[holder(Cast)]; }

private:
  DenseMap<const Instr *, Holder> Holders;
  std::map<Holder, Tally> Tallies;
};
} // namespace

static bool hasGuard(Facts &Known, const Instr &Cast) {
  return Cast.Op == Opcode::DynamicCast ||
         Known.solution().Operands.lookup(&Cast).Guard;
}

Habits::Habits(Facts &Known) {
  const Program &P = Known.W.P;
  DenseSet<std::tuple<StringId, uint32_t, uint32_t>> Counted;
  for (FunctionId F : P.Functions.ids()) {
    if (Known.W.U[F].Sites.empty())
      continue;
    HolderFinder Finder(P, F);
    for (const Instr *Cast : Known.W.U[F].Sites) {
      Holder Own =
          Cast->Op == Opcode::Fault ? Holder() : Finder.of(Cast->arg(0));
      Location Loc = siteOf(P, F, *Cast)->Loc;
      Holders[Cast] = Own;
      // The instances of a template are one cast.
      if (!Own ||
          !Counted.insert({Loc.File, Loc.Caret.Line, Loc.Caret.Column}).second)
        continue;
      Tally &Its = Tallies[Own];
      if (!hasGuard(Known, *Cast))
        ++Its.Unguarded;
      else if (!Its.Guarded++)
        Its.Example = Loc;
    }
  }
}

static Suspicion suspicion(Facts &Known, Habits &Elsewhere, const Judgement &J,
                           Trail Way) {
  Suspicion S{.Class = Way.Class,
              .Reason = "no test keeps it away",
              .Path = std::move(Way.Path)};
  const Habits::Tally &Others = Elsewhere.tally(*J.At);
  if (hasGuard(Known, *J.At)) {
    S.Evidence = Suspicion::PassesGuard;
    S.Reason = "the cast's guard lets it through";
    S.Path.push_back(
        {*Known.solution().Operands.lookup(J.At).Guard, "this test admits it"});
  } else if (Others.Guarded) {
    S.Evidence = Suspicion::GuardedElsewhere;
    unsigned Total = Others.Guarded + std::max(Others.Unguarded, 1U);
    S.GuardedShare = 100 * Others.Guarded / Total;
    S.Reason = (Twine(Others.Guarded) + " of the " + Twine(Total) +
                " casts of " + Elsewhere.holder(*J.At).describe(Known.W.P) +
                (Others.Guarded == 1 ? " has" : " have") +
                " a guard, but not this one")
                   .str();
    S.Path.push_back(
        {Others.Example, "this cast of the same place has a guard"});
  }
  if (S.Evidence > Suspicion::SeenToArrive &&
      J.Why == Cause::UnknownCondition) {
    S.Evidence = Suspicion::SeenToArrive;
    S.Reason = "only a condition that is not understood may keep it away";
  }
  return S;
}

/// The last move is the nearest place at which to stop the object.
static Step spoiler(const Program &P, const Trail &Way) {
  Step Last = Way.Path.back();
  if (Way.Path.size() > 1)
    Last.Text = (Way.Class ? withArticle(P.name(Way.Class))
                           : "an object of unknown class") +
                " is " + Last.Text;
  return Last;
}

void explainDoubts(Evidence &Has, Judgements &All) {
  TimeTraceScope Scope("fjcheck suspects");
  std::optional<Habits> Elsewhere;
  for (auto &[At, J] : All) {
    if (At->Op != Opcode::Cast ||
        (J.Result != Verdict::Unknown && J.Result != Verdict::Required))
      continue;
    if (J.Result == Verdict::Unknown) {
      ClassSet Arriving = Has.Known.arriving(*At);
      J.Admitted.assign(Arriving.begin(), Arriving.end());
    }
    Place Cast{J.Function, At};
    std::optional<Trail> Way = Has.Ways.find(
        Cast, failingClasses(Has.Known, Cast), /*FromCreation=*/false);
    if (!Way || !Way->Path.back().Loc)
      continue;
    if (J.Why >= Cause::Field && J.Why <= Cause::CallResult)
      J.Spoiler = spoiler(Has.W.P, *Way);
    if (!Way->Class)
      continue;
    if (!Elsewhere)
      Elsewhere.emplace(Has.Known);
    J.Suspect = suspicion(Has.Known, *Elsewhere, J, std::move(*Way));
  }
}

} // namespace fjcheck
