//===- Choices.cpp - The branches taken, and whether a fault must follow --===//

#include "Infer/States/Choices.h"
#include "Infer/States/Scalars.h"
#include "llvm/ADT/MapVector.h"
#include <random>

using namespace llvm;

namespace fjcheck {

ChoiceId Choices::fork(ChoiceId From, Question Asked, ContextId In,
                       SymId Tested, IntSet Found) {
  Choice &Parent = Nodes[From];
  Parent.Asks = Asked;
  Parent.ForksIn = In;
  ChoiceId Child = Nodes.add({.Parent = From,
                              .Tested = Tested,
                              .Found = std::move(Found),
                              .Speculative = Parent.Speculative});
  Parent.Next.push_back(Child);
  return Child;
}

ChoiceId Choices::join(ChoiceId A, ChoiceId B) {
  if (Nodes[A].Speculative)
    std::swap(A, B);
  ChoiceId Both =
      Nodes.add({.Parent = A,
                 .OtherParent = Nodes[B].Speculative ? ChoiceId() : B,
                 .Speculative = Nodes[A].Speculative});
  Nodes[A].Next.push_back(Both);
  Nodes[B].Next.push_back(Both);
  return Both;
}

ChoiceId Choices::stand(ChoiceId Kept, ChoiceId Alike) {
  ChoiceId Both = join(Kept, Alike);
  Nodes[Both].OtherParent = {};
  return Both;
}

ChoiceId Choices::speculate(ChoiceId From) {
  return Nodes.add({.Parent = From, .Speculative = true});
}

bool Choices::follows(ChoiceId C, Question Asked) const {
  for (; C; C = Nodes[C].Parent)
    if (ChoiceId Fork = Nodes[C].Parent; Fork && Nodes[Fork].Asks == Asked)
      return true;
  return false;
}

bool Choices::rereads(ChoiceId C, ChoiceId Point,
                      const Scalars &Symbols) const {
  std::array<SmallDenseSet<SymId>, 2> Tested;
  // The numbers that are tested, and the texts that are found equal to another.
  SmallDenseSet<SymId> Narrowed;
  for (; C; C = Nodes[C].Parent) {
    if (!Nodes[C].Tested)
      continue;
    const Symbol &Test = Symbols[Nodes[C].Tested];
    bool Equates =
        Test.isExpression() &&
        Test.Op == (Nodes[C].Found.contains(0) ? BinaryOp::Ne : BinaryOp::Eq);
    Symbols.visit(Nodes[C].Tested, [&](Value V) {
      if (!V.Sym || !Symbols[V.Sym].IsFree || Symbols[V.Sym].isExpression())
        return;
      Tested[C > Point].insert(V.Sym);
      if (Equates || Symbols[V.Sym].Declared != IntSet::all())
        Narrowed.insert(V.Sym);
    });
  }
  auto InputOf = [&](SymId S) {
    return Symbols[S].Reads ? Symbols[S].Reads : S;
  };
  for (const SmallDenseSet<SymId> &Side : Tested)
    for (SymId S : Side)
      if (Symbols[S].Reads && Narrowed.contains(Symbols[S].Reads))
        return true;
  return any_of(Tested[1], [&](SymId Late) {
    return !Tested[0].contains(Late) && any_of(Tested[0], [&](SymId Early) {
      return InputOf(Early) == InputOf(Late);
    });
  });
}

Choices::Outcome Choices::play(const Reaches &V,
                               function_ref<bool(ChoiceId)> MayGuard,
                               function_ref<bool(const Choice &)> IsOurs,
                               ChoiceId From) const {
  // From best for the demon to worst; Repeats is no move at all.
  enum Score : uint8_t { Passes, Avoids, FailsIfReached, Fails, Repeats };
  std::vector<Score> Scores(Nodes.size());
  for (size_t I = Nodes.size(); I-- > From.Index;) {
    ChoiceId Id(I);
    const Choice &C = Nodes[Id];
    Score Least = Repeats;
    Score Most = Passes;
    for (ChoiceId Next : C.Next)
      if (Score S = Scores[Next.Index]; S != Repeats) {
        Least = std::min(Least, S);
        Most = std::max(Most, S);
      }
    Score &Own = Scores[I];
    if (V.Failing.contains(Id))
      Own = Fails;
    else if (Least == Repeats)
      Own = C.Moot || !C.Next.empty() ? Repeats : Avoids;
    else if (IsOurs ? IsOurs(C) : C.Asks == Question::Input)
      // What keeps one input's object away may be what lets another's through.
      Own = Most == Fails || Least != Passes ? Most : Passes;
    else if (Least == Avoids && Most > Avoids)
      Own = MayGuard(Id) ? Passes : FailsIfReached;
    else
      Own = Least;
    if (Own != Fails && (C.Abandoned || V.Others.contains(Id)))
      Own = Passes;
  }
  if (Scores[From.Index] == Fails)
    return Outcome::Fails;
  return Scores[From.Index] == FailsIfReached ? Outcome::FailsIfReached
                                              : Outcome::Escapes;
}

bool Choices::isUnavoidable(ChoiceId From,
                            function_ref<bool(ChoiceId)> IsGoal) const {
  DenseSet<ChoiceId> Seen;
  for (SmallVector<ChoiceId> Work{From}; !Work.empty();) {
    ChoiceId C = Work.pop_back_val();
    if (IsGoal(C) || !Seen.insert(C).second)
      continue;
    if (Nodes[C].Next.empty())
      return false;
    append_range(Work, Nodes[C].Next);
  }
  return true;
}

namespace {
/// Conditions that share variables, and so must be met together.
struct System {
  SmallVector<const Choice *> Conditions;
  SmallVector<SymId> Unknowns;
};
} // namespace

/// Values worth trying for \p Unknown: small ones, and those at its bounds.
static SmallVector<int64_t> candidates(SymId Unknown, const System &Sys,
                                       const Scalars &Symbols) {
  IntSet Allowed = Symbols[Unknown].Declared;
  SmallVector<int64_t> Result = to_vector(seq<int64_t>(-8, 257));
  auto Around = [&](int64_t N) {
    Result.append({N, N == INT64_MIN ? N : N - 1, N == INT64_MAX ? N : N + 1});
  };
  for (const Choice *C : Sys.Conditions) {
    if (C->Tested == Unknown)
      Allowed = Allowed & C->Found;
    Symbols.visit(C->Tested, [&](Value V) {
      if (V.isConstant())
        Around(V.N);
    });
  }
  for (auto [Low, High] : Allowed.intervals())
    Result.append({Low, High});
  erase_if(Result, [&](int64_t N) { return !Allowed.contains(N); });
  return Result;
}

/// A local search: change one unknown, and keep that unless it meets fewer.
static bool solve(const System &Sys, const Scalars &Symbols) {
  SmallDenseMap<SymId, int64_t> Values;
  SmallVector<SmallVector<int64_t>> Candidates;
  for (SymId Unknown : Sys.Unknowns) {
    Candidates.push_back(candidates(Unknown, Sys, Symbols));
    if (Candidates.back().empty())
      return false;
    Values[Unknown] = Candidates.back().front();
  }
  auto Unmet = [&] {
    return count_if(Sys.Conditions, [&](const Choice *C) {
      std::optional<int64_t> N = Symbols.evaluate(
          Value::variable(C->Tested), [&](SymId S) { return Values[S]; });
      return !N || !C->Found.contains(*N);
    });
  };
  std::minstd_rand Random;
  auto Best = Unmet();
  for (unsigned Try = 0; Best && Try != 4096; ++Try) {
    size_t Which = Random() % Sys.Unknowns.size();
    SymId Unknown = Sys.Unknowns[Which];
    int64_t Old = Values[Unknown];
    int64_t New = Try % 2
                      ? Old ^ (int64_t{1} << Random() % 32)
                      : Candidates[Which][Random() % Candidates[Which].size()];
    if (!Symbols[Unknown].Declared.contains(New))
      continue;
    Values[Unknown] = New;
    auto Now = Unmet();
    if (Now <= Best || Try % 256 == 0)
      Best = Now;
    else
      Values[Unknown] = Old;
  }
  return Best == 0;
}

bool Choices::isFeasible(ChoiceId C, const Scalars &Symbols) const {
  if (Nodes[C].Speculative)
    return false;
  // Each bit picks a side at one of the joins on the way.
  static constexpr uint64_t Routes[] = {0,
                                        ~0ULL,
                                        0x5555555555555555,
                                        0xAAAAAAAAAAAAAAAA,
                                        0x3333333333333333,
                                        0xCCCCCCCCCCCCCCCC,
                                        0x6666666666666666,
                                        0x9999999999999999};
  return any_of(Routes,
                [&](uint64_t Route) { return isFeasible(C, Route, Symbols); });
}

bool Choices::isFeasible(ChoiceId C, uint64_t Route,
                         const Scalars &Symbols) const {
  auto Back = [&](const Choice &From) {
    if (!From.OtherParent)
      return From.Parent;
    Route = rotr(Route, 1);
    return Route & 1 ? From.OtherParent : From.Parent;
  };
  std::vector<System> Systems;
  DenseMap<SymId, size_t> SystemOf;
  for (; C; C = Back(Nodes[C])) {
    if (!Nodes[C].Tested)
      continue;
    size_t Own = Systems.size();
    Systems.push_back({{&Nodes[C]}, {}});
    Symbols.visit(Nodes[C].Tested, [&](Value V) {
      if (V.isConstant() || Symbols[V.Sym].isExpression())
        return;
      auto [It, IsNew] = SystemOf.try_emplace(V.Sym, Own);
      if (IsNew)
        Systems[Own].Unknowns.push_back(V.Sym);
      if (It->second == Own)
        return;
      System Other = std::exchange(Systems[It->second], {});
      for (SymId Unknown : Other.Unknowns)
        SystemOf[Unknown] = Own;
      append_range(Systems[Own].Conditions, Other.Conditions);
      append_range(Systems[Own].Unknowns, Other.Unknowns);
    });
  }
  return all_of(Systems, [&](const System &S) {
    return S.Unknowns.empty() || solve(S, Symbols);
  });
}

} // namespace fjcheck
