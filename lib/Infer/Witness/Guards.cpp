//===- Guards.cpp - What the tests around a cast show ---------------------===//

#include "Infer/Witness/Guards.h"

using namespace llvm;

namespace fjcheck {

GuardReader::GuardReader(const Executor &T, ArrayRef<const Arrival *> Arrivals)
    : T(T), Arrivals(Arrivals) {
  for (const Arrival *A : Arrivals)
    if (A->Type.From)
      for (OriginId O : T.Past.alternatives(A->Type.From))
        Operands.insert(O);
}

bool GuardReader::isOperand(OriginId O) const {
  return O && any_of(T.Past.alternatives(O),
                     [&](OriginId One) { return Operands.contains(One); });
}

bool GuardReader::mayTell(OriginId Source) const {
  SmallSetVector<OriginId, 8> Seen;
  Seen.insert(Source);
  for (size_t I = 0; I != Seen.size(); ++I) {
    const Origin &Next = T.Past[Seen[I]];
    // A number that the callers pass may be a copy of the tag.
    bool IsPassedNumber =
        Next.Is == Origin::Parameter &&
        T.W.P[T.Past.Root].Params[Next.Index].Type.Kind == Sort::Int;
    if (Operands.contains(Seen[I]) || Next.Is == Origin::Opaque ||
        IsPassedNumber)
      return true;
    for (OriginId Earlier : {Next.From, Next.Other})
      if (Earlier)
        Seen.insert(Earlier);
  }
  return false;
}

bool GuardReader::mayPickClass(const Choice &Fork, bool CountsMembers) const {
  if (Fork.Asks != Question::Unknown && Fork.Asks != Question::Argument)
    return false;
  SymId Tested = T.Paths[Fork.Next.front()].Tested;
  if (!Tested || Fork.AsksUnmodelled)
    return true;
  bool May = false;
  T.Symbols.visit(Tested, [&](Value V) {
    const Symbol *Sym = V.Sym ? &T.Symbols[V.Sym] : nullptr;
    if (!Sym || Sym->isExpression() || Sym->IsFree)
      return;
    bool IsMember = Sym->Tag && isOperand(Sym->Source);
    May |= IsMember ? CountsMembers : !Sym->Source || mayTell(Sym->Source);
  });
  return May;
}

bool GuardReader::getsThere(ClassId C, ChoiceId From,
                            bool CountsMembers) const {
  Reaches V;
  for (const Arrival *A : Arrivals)
    if (A->Type.Classes.contains(C))
      V.Failing.insert(A->Path);
  auto MayGuard = [](ChoiceId) { return true; };
  auto IsOurs = [&](const Choice &Fork) {
    return !mayPickClass(Fork, CountsMembers);
  };
  return T.Paths.play(V, MayGuard, IsOurs, From) == Choices::Outcome::Fails;
}

bool GuardReader::letsThrough(ClassId C) const {
  return getsThere(C, ChoiceId(0), /*CountsMembers=*/true);
}

/// Whether the function casts the operand to what a \p C is, too.
bool GuardReader::hasOtherCast(ClassId C) const {
  return any_of(T.Arrivals, [&](const Arrival &A) {
    return A.At->Op == Opcode::Cast && A.Type.Classes.contains(C) &&
           isOperand(A.Type.From) &&
           T.W.H.derives(C, siteOf(T.W.P, T.Past.function(A.In), *A.At)->To);
  });
}

const Naming *GuardReader::findNaming(ClassId C, ClassSet Right) const {
  ContextId In = Arrivals.front()->In;
  for (const Naming &N : T.Namings) {
    // A predicate's own tests are those of its caller.
    bool IsOwn = N.In == In ||
                 (N.In && T.Past[N.In].Caller == In &&
                  T.W.P[T.Past.function(N.In)].Result == ValueType::boolean());
    if (IsOwn && N.Classes.contains(C) &&
        T.W.H.meet(N.Classes, Right).isEmpty() && isOperand(N.Subject) &&
        getsThere(C, N.Path, /*CountsMembers=*/hasOtherCast(C)))
      return &N;
  }
  return nullptr;
}

SmallVector<const Afterthought *, 1> GuardReader::afterthoughts() const {
  SmallVector<const Afterthought *, 1> Found;
  for (const Afterthought &Late : T.Afterthoughts)
    if (is_contained(Arrivals, &T.Arrivals[Late.Cast]) &&
        !T.Paths[Late.Path].Speculative &&
        !T.Paths.isUnavoidable(Late.Path,
                               [&](ChoiceId C) { return T.Paths[C].Fatal; }))
      Found.push_back(&Late);
  return Found;
}

} // namespace fjcheck
