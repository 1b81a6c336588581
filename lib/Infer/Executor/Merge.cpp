//===- Merge.cpp - Keeping disjuncts few and loops finite -----------------===//

#include "Infer/Executor/Frame.h"
#include "Infer/States/Join.h"

using namespace llvm;

namespace fjcheck {

size_t Executor::disjunctLimit() const {
  unsigned Limit = W.Options.Budget.Disjuncts;
  if (Steps > StepLimit / 2)
    return std::min(Limit, 2U);
  if (Asked.Turns)
    return 4 * Limit;
  return Asked.Thorough && Steps < StepLimit / 4 ? Limit : std::min(Limit, 8U);
}

void Executor::mergeAlike(States &Current, uint8_t Level) {
  SmallDenseMap<uint64_t, size_t, 32> ByShape;
  for (State &S : Current) {
    // The top bit is dropped as DenseMap reserves two keys.
    uint64_t Shape = (shape(Mem, S, static_cast<Likeness>(Level)) >> 1);
    // A run that may be long must not become coarse for this alone.
    Steps += isLong() ? 0 : S.Heap.size() / 8;
    if (Level == 0)
      Shape ^= Paths[S.Path].Speculative && Asked.Thorough;
    auto [It, IsNew] = ByShape.try_emplace(Shape, ByShape.size());
    State &Into = Current[It->second];
    if (IsNew) {
      if (&Into != &S)
        Into = std::move(S);
      continue;
    }
    ChoiceId Path = Paths.join(Into.Path, S.Path);
    Into = join(W, Mem, Symbols, Into, S).Result;
    Into.Path = Path;
    Steps += Into.Heap.size() / 4;
    // Each join may multiply the objects of the last.
    GaveUp |= Steps > StepLimit;
    if (GaveUp)
      return Current.clear();
  }
  Current.resize(ByShape.size());
}

/// A join would turn inputs into values that are not ours to choose.
void Executor::thinOut(States &Current) {
  size_t Limit = disjunctLimit();
  if (Current.size() <= Limit / 16 + 1)
    return;
  DenseMap<uint64_t, size_t> ByShape;
  States Kept;
  for (State &S : Current) {
    if (Paths[S.Path].Speculative)
      continue;
    Steps += S.Heap.size() / 8;
    // The top bit is dropped as DenseMap reserves two keys.
    auto [It, IsNew] = ByShape.try_emplace(
        shape(Mem, S, Likeness::Constants) >> 1, Kept.size());
    if (It->second >= Limit)
      Paths.abandon(S.Path);
    else if (IsNew)
      Kept.push_back(std::move(S));
    else
      Kept[It->second].Path = Paths.stand(Kept[It->second].Path, S.Path);
  }
  Current = std::move(Kept);
}

void Executor::merge(States &Current) {
  if (Asked.Turns)
    return thinOut(Current);
  size_t Limit = disjunctLimit();
  if (Current.size() <= std::max<size_t>(1, Limit / 6))
    return;
  for (uint8_t Level = 0;
       Level == 0 || (Current.size() > std::max<size_t>(Limit, 1)); ++Level)
    mergeAlike(Current, Level);
}

void Executor::collectGarbage(State &S) {
  if (S.Heap.size() <= HeapLimit)
    return;
  Mem.forgetLongArrays(S);
  ChoiceId Path = S.Path;
  S = join(W, Mem, Symbols, S, S).Result;
  S.Path = Path;
  HeapLimit = std::max(HeapLimit, 2 * S.Heap.size());
  Steps += S.Heap.size() / 4;
}

/// Whether a run that explores has seen enough ways to leave \p L.
bool Executor::hasTurnedEnough(Loop &L) {
  size_t Before = std::exchange(L.Outside, Top->waiting());
  L.Exits += L.Outside > Before && Paths.size() != L.ChoicesBefore;
  return L.Exits > Asked.Turns;
}

/// A loop is unfolded while its course is certain, and a few turns beyond.
States Executor::nextTurn(Loop &L, States Back) {
  if (Asked.Turns && hasTurnedEnough(L)) {
    for (const State &S : Back)
      Paths.dismiss(S.Path);
    CutLoop = true;
    return {};
  }
  unsigned Limit = W.Options.Budget.Unfoldings;
  bool IsLavish = Asked.Thorough && Steps < StepLimit / 4;
  L.UncertainTurns +=
      Paths.size() != std::exchange(L.ChoicesBefore, Paths.size());
  if (L.Widenings || ++L.Turns > (IsLavish ? Limit : Limit / 8) ||
      L.UncertainTurns > (IsLavish ? Limit / 8 : 0))
    return widen(L, std::move(Back));
  return L.Entered = std::move(Back);
}

States Executor::widen(Loop &L, States Back) {
  constexpr unsigned ByClassRounds = 4;
  constexpr unsigned PatientRounds = 16;
  ++L.Widenings;
  bool ByClass =
      Asked.Thorough && L.Widenings <= ByClassRounds && Steps < StepLimit / 4;
  Likeness Level = ByClass ? Likeness::Classes : Likeness::Nothing;
  auto Add = [&](const State &S) {
    L.Invariants.push_back({shape(Mem, S, Level), S, SymId(Symbols.size())});
  };
  if (L.Widenings == 1)
    for_each(L.Entered, Add);

  mergeAlike(Back, static_cast<uint8_t>(Level));
  States Next;
  for (State &S : Back) {
    if (L.Widenings > PatientRounds) {
      for (const auto &[O, Obj] : S.Heap)
        Mem.escape(S, Value::pointer(O));
      Mem.havoc(S, {.CallsUnseen = true});
    }
    uint64_t Shape = shape(Mem, S, Level);
    auto Known = find_if(L.Invariants, [&](const Loop::Invariant &I) {
      return I.Shape == Shape;
    });
    if (Known == L.Invariants.end()) {
      Add(S);
      Next.push_back(std::move(S));
      continue;
    }
    Joined Wider = join(W, Mem, Symbols, Known->Covers, S, Known->Since);
    Steps += Wider.Result.Heap.size() / 4;
    GaveUp |= Steps > StepLimit;
    if (GaveUp)
      return {};
    if (!Wider.Grew) {
      Paths.dismiss(S.Path);
      continue;
    }
    Wider.Result.Path = S.Path;
    Known->Covers = Wider.Result;
    Next.push_back(std::move(Wider.Result));
  }
  return Next;
}

} // namespace fjcheck
