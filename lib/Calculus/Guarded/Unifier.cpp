//===- Unifier.cpp - Unification with insertion variables -----------------===//

#include "Calculus/Guarded/Unifier.h"
#include "llvm/ADT/DenseMap.h"
#include "llvm/ADT/SetVector.h"
#include "llvm/ADT/StringExtras.h"

using namespace llvm;

namespace fjcheck::fj {

using Kind = Canonical::Kind;

std::string toString(const GuardedTyping &T) {
  SmallVector<std::string> Entries;
  for (const auto &[Subject, Type] : T.Env)
    Entries.push_back(Subject + ": " + toString(Type));
  return (Entries.empty() ? "" : "{" + join(Entries, ", ") + "} |- ") +
         toString(T.Type);
}

Canonical GuardedUnifier::freshVariable() {
  Substitutions.emplace_back();
  return {Kind::Variable, static_cast<unsigned>(Substitutions.size() - 1)};
}

Prefix GuardedUnifier::freshInsertion() {
  Insertions.emplace_back();
  return {{static_cast<unsigned>(Insertions.size() - 1)}};
}

namespace {

/// Numbers variables of both sorts by first occurrence.
struct Renumbering {
  unsigned NextVariable = 0, NextInsertion = 0;
  DenseMap<unsigned, unsigned> Variables{}, Insertions{};

  void rename(Canonical &K) {
    for (unsigned &I : K.Before.Insertions)
      I = Insertions.try_emplace(I, NextInsertion + Insertions.size())
              .first->second;
    if (K.is(Kind::Variable))
      K.Id = Variables.try_emplace(K.Id, NextVariable + Variables.size())
                 .first->second;
    for (Canonical &Part : K.Parts)
      rename(Part);
  }

  void rename(GuardedTyping &T) {
    for (auto &Entry : T.Env)
      rename(Entry.second);
    rename(T.Type);
  }
};

} // namespace

GuardedTyping GuardedUnifier::renameApart(GuardedTyping T) {
  Renumbering Apart{static_cast<unsigned>(Substitutions.size()),
                    static_cast<unsigned>(Insertions.size())};
  Apart.rename(T);
  Substitutions.resize(Substitutions.size() + Apart.Variables.size());
  Insertions.resize(Insertions.size() + Apart.Insertions.size());
  return T;
}

GuardedTyping GuardedUnifier::finish(GuardedTyping T) {
  for (auto &Entry : T.Env)
    Entry.second = apply(Entry.second);
  T.Type = apply(T.Type);
  Renumbering().rename(T);
  return T;
}

Prefix GuardedUnifier::apply(const Prefix &P) const {
  Prefix Result{{}, P.Bullets};
  for (unsigned I : P.Insertions) {
    Prefix Value = Insertions[I] ? apply(*Insertions[I]) : Prefix{{I}};
    Result.Insertions.append(Value.Insertions);
    Result.Bullets += Value.Bullets;
  }
  return Result;
}

Canonical GuardedUnifier::apply(const Canonical &K) {
  if (K.is(Kind::Variable) && Substitutions[K.Id] && Budget->Steps.spend())
    return push(apply(K.Before), apply(*Substitutions[K.Id]));
  Canonical Result{K.Is, K.Id, K.Shape, {}, apply(K.Before)};
  for (const Canonical &Part : K.Parts)
    Result.Parts.push_back(apply(Part));
  return Result;
}

bool GuardedUnifier::assign(unsigned Variable, Canonical K) {
  if (!K.isClosed())
    return false;
  Substitutions[Variable] = std::move(K);
  return true;
}

/// The cover set: for each occurrence of \p Variable under no bullet, the
/// innermost insertion variable above it. False if one has none.
static bool cover(const Canonical &K, unsigned Variable,
                  std::optional<unsigned> Innermost,
                  SetVector<unsigned> &Cover) {
  if (K.Before.Bullets > 0)
    return true;
  if (!K.Before.Insertions.empty())
    Innermost = K.Before.Insertions.back();
  if (!K.is(Kind::Variable) || K.Id != Variable)
    return all_of(K.Parts, [&](const Canonical &Part) {
      return cover(Part, Variable, Innermost, Cover);
    });
  if (Innermost)
    Cover.insert(*Innermost);
  return Innermost.has_value();
}

bool GuardedUnifier::bind(unsigned Variable, const Canonical &Arrow) {
  if (!Arrow.mentions(Variable))
    return assign(Variable, Arrow);
  SetVector<unsigned> Cover;
  if (Arrow.Shape->is(TypeKind::Field) || !Arrow.isClosed() ||
      !cover(Arrow, Variable, std::nullopt, Cover))
    return false;
  for (unsigned I : Cover) { // [ι ↦ ι•]
    Prefix Delayed{freshInsertion().Insertions, 1};
    Insertions[I] = Delayed;
  }
  return assign(Variable, abstract(Variable, apply(Arrow)));
}

/// An arrow on some side.
bool GuardedUnifier::unifyArrow(const Canonical &A, const Canonical &B,
                                unsigned Depth) {
  if (A.is(Kind::Mu))
    return unify(unfold(A), B, Depth - 1);
  if (B.is(Kind::Mu))
    return unify(A, unfold(B), Depth - 1);
  if (B.is(Kind::Variable))
    return bind(B.Id, A);
  if (!A.is(Kind::Variable)) {
    if (!A.hasHeadOf(B))
      return false;
    for (size_t I = 0; I + 1 < A.Parts.size(); ++I)
      if (!unify(B.Parts[I], A.Parts[I], Depth - 1))
        return false;
    return unify(A.Parts.back(), B.Parts.back(), Depth - 1);
  }
  if (!A.Before.Insertions.empty()) {
    Insertions[A.Before.Insertions.front()] = Prefix();
    return unify(A, B, Depth);
  }
  if (A.Before.Bullets == 0)
    return bind(A.Id, B);
  // If the arrow holds φ, each repair would call for another.
  if (!Budget->Repair || B.mentions(A.Id))
    return false;
  Canonical Shape = B;
  for (Canonical &Part : Shape.Parts)
    Part = freshVariable();
  return assign(A.Id, Shape) && unify(A, B, Depth - 1);
}

/// Two leaves, not both free of insertion variables: shortens their prefixes.
void GuardedUnifier::unifyPrefixes(Canonical &A, Canonical &B) {
  auto &I = A.Before.Insertions, &J = B.Before.Insertions;
  unsigned R = A.Before.Bullets, S = B.Before.Bullets;
  bool LeftLone = I.size() == 1 && !is_contained(J, I[0]);
  bool RightLone = J.size() == 1 && !is_contained(I, J[0]);
  bool BothVariables = A.is(Kind::Variable) && B.is(Kind::Variable);
  auto Align = [&] {
    if (I[0] != J[0])
      Insertions[I[0]] = Prefix{{J[0]}};
    I.erase(I.begin());
    J.erase(J.begin());
  };

  if (I.size() >= 2 && J.size() >= 2)
    return Align();
  if (BothVariables && A.Id != B.Id && (LeftLone || RightLone)) {
    Insertions[LeftLone ? I[0] : J[0]] = Prefix{LeftLone ? J : I};
    I.clear();
    J.clear();
  } else if (LeftLone && R <= S) {
    Insertions[I[0]] = Prefix{J, S - R};
    A.Before = B.Before = {};
  } else if (RightLone && S < R) {
    Insertions[J[0]] = Prefix{I, R - S};
    A.Before = B.Before = {};
  } else if (!BothVariables && !I.empty() && !J.empty() && I[0] != J[0] &&
             (R <= S ? I : J).size() >= 2) {
    Align();
  } else {
    bool EraseLeft = I.size() == 1 || J.empty();
    Insertions[EraseLeft ? I[0] : J[0]] = Prefix();
  }
}

/// Two leaves without insertion variables.
bool GuardedUnifier::unifyLeaves(const Canonical &A, const Canonical &B,
                                 unsigned Depth) {
  unsigned R = A.Before.Bullets, S = B.Before.Bullets;
  if (A.hasHeadOf(B))
    return R <= S &&
           (!A.is(Kind::Mu) || unify(A.Parts[0], B.Parts[0], Depth - 1));
  if (A.is(Kind::Variable) && R <= S) {
    Canonical Rest = delay(S - R, B.head());
    return B.mentions(A.Id) ? unify(A.head(), unfold(Rest), Depth - 1)
                            : assign(A.Id, Rest);
  }
  if (!B.is(Kind::Variable))
    return false;
  if (A.mentions(B.Id))
    return unify(unfold(A), B, Depth - 1);
  return assign(B.Id, delay(R - std::min(R, S), A.head()));
}

bool GuardedUnifier::unify(Canonical A, Canonical B, unsigned Depth) {
  Budget->GaveUp |= Depth == 0;
  A = apply(A);
  B = apply(B);
  if (Depth == 0 || !Budget->Steps.spend())
    return false;
  if (A.is(Kind::Arrow) || B.is(Kind::Arrow))
    return unifyArrow(A, B, Depth);
  if (A.Before.Insertions.empty() && B.Before.Insertions.empty())
    return unifyLeaves(A, B, Depth);
  unifyPrefixes(A, B);
  return unify(std::move(A), std::move(B), Depth);
}

bool GuardedUnifier::merge(GuardedTyping &Into, const GuardedTyping &More) {
  SmallVector<std::pair<Canonical *, const Canonical *>> Shared;
  for (const auto &[Subject, Type] : More.Env) {
    auto [It, IsNew] = Into.Env.try_emplace(Subject, Type);
    if (IsNew)
      continue;
    Shared.emplace_back(&It->second, &Type);
    if (GuardedUnifier Forward = *this; Forward.unify(It->second, Type))
      *this = std::move(Forward);
    else if (!unify(Type, It->second))
      return false;
  }
  for (auto [Kept, Other] : Shared) {
    Canonical A = apply(*Kept), B = apply(*Other);
    bool Forward = sub(A, B), Backward = sub(B, A);
    if (!Forward && !Backward)
      return false;
    if (Backward && (!Forward || B.arrowNesting() < A.arrowNesting()))
      *Kept = B;
  }
  return true;
}

} // namespace fjcheck::fj
