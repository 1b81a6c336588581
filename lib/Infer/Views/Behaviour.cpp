//===- Behaviour.cpp - What a call does, by region ------------------------===//
//
// A condition that no region can hold is dropped. That widens an outcome or a
// hazard, so results only grow and the accepted arguments only shrink.
//
//===----------------------------------------------------------------------===//

#include "Infer/Views/Behaviour.h"
#include "Infer/Rules/Arrows.h"
#include "Infer/Rules/Casts.h"
#include "Infer/Views/Answers.h"
#include "Infer/Views/Refusals.h"
#include "llvm/ADT/MapVector.h"
#include "llvm/ADT/Sequence.h"

using namespace llvm;

namespace fjcheck::views {

using typing::Environment;
using typing::Fact;
using typing::NoInts;
using typing::NoTargets;
using typing::Target;
using typing::TargetId;
using typing::TargetsId;
using typing::VarId;

std::optional<Region> spellable(Speller &Words, const Behaviour &Does,
                                Region Part) {
  typing::Lattice &L = Words.L;
  for (auto &[Where, Own] : Part) {
    if (Own == Does.Whole.at(Where))
      continue;
    if (Does.declared(Words.P, Where).Kind != Sort::Int) {
      Own = {L.meet(Own.Ints, typing::OnlyZero),
             L.filter(Own.Targets,
                      [&](TargetId T) { return L[T].Is == Target::Object; })};
    } else if (!L[Own.Ints].hasAtMost(FewMembers)) {
      // There is no type for "not 0", so its least natural number must do.
      IntSet Natural = L[Own.Ints] & IntSet(0, INT64_MAX);
      Own = Natural.empty() ? Values() : L.constant(Natural.min());
    }
    if (Own.isEmpty())
      return std::nullopt;
  }
  return Part;
}

namespace {
class BehaviourFinder {
public:
  BehaviourFinder(Speller &Words, const BitVector &Failing, FunctionId F)
      : Words(Words), All(Words.All), W(Words.W), P(Words.P), L(Words.L),
        Failing(Failing), Does{F} {}

  Behaviour run(TargetsId Receivers) &&;

private:
  void findBodies(TargetsId Receivers);
  bool isTyped(FunctionId Body) const;
  Values passed(FunctionId Body, unsigned Index);
  Outcome read(FunctionId Body, const Environment *Arrow);
  void addReturn(FunctionId Body, const Environment &Arrow);
  void addBody(FunctionId Body);
  bool isDecidedByClass(const Site &Where);
  void addPassingClasses(const Refusal &Cast);

  Speller &Words;
  typing::Universe &All;
  World &W;
  const Program &P;
  typing::Lattice &L;
  const BitVector &Failing;
  Behaviour Does;
  /// With the receivers that select each, if the function is virtual. No
  /// function stands for the overriders that are not seen.
  SmallVector<std::pair<FunctionId, TargetsId>> Bodies;
  TargetsId Selecting;
  std::vector<Refusal> Refusals;
};
} // namespace

bool BehaviourFinder::isTyped(FunctionId Body) const {
  return Body && W.isFinal(Body) && All.Typing[Body].IsCalled &&
         P[Body].Params.size() == P[Does.Function].Params.size();
}

void BehaviourFinder::findBodies(TargetsId Receivers) {
  const Function &F = P[Does.Function];
  ArrayRef<Class::Method> Virtual;
  if (F.What == Function::Kind::Method && F.Owner)
    Virtual = P[F.Owner].Methods;
  const auto *Own = find_if(Virtual, [&](const Class::Method &M) {
    return M.Function == Does.Function;
  });
  if (Own == Virtual.end()) {
    Bodies.emplace_back(Does.Function, TargetsId());
    return;
  }
  MapVector<FunctionId, SmallVector<TargetId>> Selected;
  for (TargetId T : L[Receivers ? Receivers : All.Tracked.instances(F.Owner)]) {
    if (L[T].isVague())
      Bodies.emplace_back(FunctionId(), L.only(T));
    else
      for (FunctionId Body : W.H.overriders(L[T].Class, Own->Selector))
        Selected[Body].push_back(T);
  }
  // A half-built object selects the overrider of its stage.
  for (FunctionId Body : W.H.implementations(Own->Selector))
    if (!Receivers && isTyped(Body) && W.H.derives(P[Body].Owner, F.Owner) &&
        All.Typing[Body].Parameters[0].Stages != NoTargets)
      append_range(Selected[Body], L[passed(Body, 0).Targets]);
  for (auto &[Body, Objects] : Selected)
    Bodies.emplace_back(Body, L.set(Objects));
}

/// All that \p Body is typed for, by class and not by creation site.
Values BehaviourFinder::passed(FunctionId Body, unsigned Index) {
  if (!isTyped(Body))
    return All.Tracked.declared(P[Does.Function].Params[Index].Type);
  Values Is = All.Typing[Body].Parameters[Index].Is;
  SmallVector<TargetId> General;
  for (TargetId T : L[Is.Targets]) {
    while (L.general(T))
      T = L.general(T);
    General.push_back(T);
  }
  return {Is.Ints, L.set(General)};
}

/// Its region has only the paths that \p Arrow speaks of, so far.
Outcome BehaviourFinder::read(FunctionId Body, const Environment *Arrow) {
  Outcome Way{.Arrow = Arrow, .Body = Body};
  if (Arrow) {
    size_t Arity = P[Body].Params.size();
    for (unsigned Index : seq<unsigned>(Arity))
      if (!isResultSlot(P[Body], Index))
        Way.Paths[VarId(Index)] = {Index};
    typing::forEachEntryFact(L, *Arrow, Arity, [&](const Fact &F) {
      bool IsField = F.Is == Fact::Field ||
                     (F.Is == Fact::Member &&
                      P[FieldId(F.Ref)].Holds == Field::Shape::Object);
      if (!IsField || !F.Of || !Way.Paths.contains(F.Of))
        return true;
      Path Below = Way.Paths[F.Of];
      Below.Fields.emplace_back(F.Ref);
      if (Below.Fields.size() < W.Options.Budget.TypeDepth)
        Way.Paths.try_emplace(F.Result, std::move(Below));
      return true;
    });
    for (const auto &[V, Where] : Way.Paths) {
      Way.When[Where] = (*Arrow)[V].Is;
      Does.Whole.try_emplace(Where,
                             All.Tracked.declared(Does.declared(P, Where)));
    }
  }
  if (Selecting) {
    Values &This =
        Way.When.try_emplace({0}, Values{NoInts, Selecting}).first->second;
    This.Targets = L.meet(This.Targets, Selecting);
  }
  return Way;
}

void BehaviourFinder::addReturn(FunctionId Body, const Environment &Arrow) {
  Outcome Way = read(Body, &Arrow);
  std::vector<ArgumentsFor> Parts = splitByResult(All, Body, Arrow);
  for (const ArgumentsFor &Part : Parts) {
    Outcome &Narrower = Does.Outcomes.emplace_back(Way);
    Narrower.Result = Part.Result;
    for (auto &[Where, Own] : Narrower.When)
      if (Where.Fields.empty())
        Own = L.meet(Own, Part.Arguments[Where.Argument]);
  }
  if (Parts.empty())
    Does.Outcomes.push_back(std::move(Way));
}

void BehaviourFinder::addBody(FunctionId Body) {
  if (!isTyped(Body)) {
    Does.MayFail |= Body && P[Body].hasBody();
    Does.Outcomes.push_back(read(Body, nullptr));
    return;
  }
  Does.MayFail |= Failing.test(Body.Index);
  const typing::Arrows &Gives = All.Typing[Body].Gives;
  for (const Environment &Arrow : Gives.Returns)
    addReturn(Body, Arrow);
  for (const typing::Hazard &Cast : Gives.Hazards) {
    Outcome Way = read(Body, &Cast.When);
    const Site *Where = siteOf(P, Cast.Site.Function, *Cast.Site.At);
    auto Operand = Way.Paths.find(Cast.When.held(P[Body].Params.size()));
    if (Operand != Way.Paths.end() && isDecidedByClass(*Where))
      Refusals.push_back({std::move(Way.When), Where, Operand->second});
    else
      Does.MayFail = true;
  }
  // Its arrows say nothing of what only the other overriders are passed.
  for (const auto &[Where, Any] : Does.Whole) {
    if (!Where.Fields.empty())
      continue;
    Values Rest = without(L, Any, passed(Body, Where.Argument));
    if (Selecting && Where.Argument == 0)
      Rest = common(L, Rest, {NoInts, Selecting});
    if (!Rest.isEmpty())
      Does.Outcomes.emplace_back(read(Body, nullptr)).When[Where] = Rest;
  }
}

/// A `void *` to storage that is reused may outlive the object that it was to.
bool BehaviourFinder::isDecidedByClass(const Site &Where) {
  return Where.From || none_of(W.H.descendants(Where.To),
                               [&](ClassId Sub) { return W.U[Sub].Reused; });
}

/// If no known class passes the cast, the type can still say which would.
void BehaviourFinder::addPassingClasses(const Refusal &Cast) {
  Values &Any = Does.Whole.at(Cast.Operand);
  auto Passes = [&](TargetId T) { return passes(All, *Cast.Where, T); };
  if (any_of(L[Any.Targets], Passes))
    return;
  TargetsId Added = L.filter(All.Tracked.instances(Cast.Where->To), Passes);
  if (Words.areObjects(Any.Targets))
    Does.Outcomes.push_back({.When = {{Cast.Operand, {NoInts, Added}}}});
  Any.Targets = L.join(Any.Targets, Added);
}

Behaviour BehaviourFinder::run(TargetsId Receivers) && {
  const Function &F = P[Does.Function];
  findBodies(Receivers);
  for (unsigned Index : seq<unsigned>(F.Params.size())) {
    if (isResultSlot(F, Index))
      continue;
    Values Any;
    for (auto [Body, Objects] : Bodies) {
      Values Own = passed(Body, Index);
      if (Index == 0 && Objects)
        Own.Targets = L.meet(Own.Targets, Objects);
      Any = L.join(Any, Own);
    }
    if (Index == 0 && Receivers)
      Any = {NoInts, Receivers};
    Does.Whole[{Index}] =
        Any.isEmpty() ? All.Tracked.declared(F.Params[Index].Type) : Any;
  }
  for (auto [Body, Objects] : Bodies) {
    Selecting = Objects;
    addBody(Body);
  }
  for (const Refusal &Cast : Refusals)
    addPassingClasses(Cast);
  for (Outcome &Way : Does.Outcomes)
    complete(L, Way.When, Does.Whole);
  findAccepted(Words, Does, std::move(Refusals));
  return std::move(Does);
}

Behaviour behaviourOf(Speller &Words, const BitVector &Failing, FunctionId F,
                      TargetsId Receivers) {
  return BehaviourFinder(Words, Failing, F).run(Receivers);
}

} // namespace fjcheck::views
