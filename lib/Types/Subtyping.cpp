//===- Subtyping.cpp - Deciding ≤ -----------------------------------------===//

#include "Types/Subtyping.h"
#include "llvm/ADT/STLExtras.h"

using namespace llvm;

namespace fjcheck {

/// Longer paths count as a spent budget, to spare the stack.
static constexpr size_t MaxPath = 4000;

bool Subtyping::spend() {
  Spent |= Budget == 0 || Path.size() > MaxPath;
  if (!Spent)
    --Budget;
  return !Spent;
}

TypeRef Subtyping::expose(TypeRef T) {
  T = Types.unfold(T);
  if (!T->is(TypeKind::Meet) && !T->is(TypeKind::Join))
    return T;
  SmallVector<TypeRef, 4> Members;
  for (TypeRef Member : T->operands())
    Members.push_back(expose(Member));
  return Types.rebuild(T, Members);
}

SmallVector<TypeRef, 4> Subtyping::cases(TypeRef T) {
  SmallVector<TypeRef, 4> Terms = conjuncts(T), Cases;
  auto *Union = find_if(Terms, [](TypeRef U) { return U->is(TypeKind::Join); });
  if (Union == Terms.end())
    return Cases;
  for (TypeRef Case : (*Union)->operands()) {
    *Union = Case;
    Cases.push_back(Types.meet(Terms));
  }
  return Cases;
}

TypeRef Subtyping::advance(TypeRef T) {
  SmallVector<TypeRef, 4> Terms = conjuncts(T);
  for (TypeRef &Term : Terms)
    if (Term->is(TypeKind::Later))
      Term = Term->body();
  return Types.meet(Terms);
}

bool Subtyping::weakerThanAtom(TypeRef Term, TypeRef B) const {
  if (B->is(TypeKind::Subclass))
    return (Term->is(TypeKind::Class) || Term->is(TypeKind::Subclass)) &&
           (Term->name() == B->name() ||
            Classes.derivesFrom(Term->name(), B->name()));
  if (!B->is(TypeKind::Primitive) || Term == B)
    return Term == B;
  if (B->name() == "string")
    return Term->is(TypeKind::Text);
  if (Term->is(TypeKind::Integer))
    return B->name() == "int" || Term->value() == 0 || Term->value() == 1;
  return B->name() == "int" && Term == Types.primitive("bool");
}

/// W(α, β₁→β₂): the results of the terms that accept β₁ are together below β₂.
bool Subtyping::weakerThanMember(ArrayRef<TypeRef> Terms, TypeRef B) {
  auto Accepts = [&](TypeRef Given, TypeRef Param) {
    return weaker(Given, Param);
  };
  SmallVector<TypeRef, 4> Results;
  for (TypeRef Term : Terms)
    if (Term->hasShapeOf(B) &&
        std::equal(B->params().begin(), B->params().end(),
                   Term->params().begin(), Accepts))
      Results.push_back(Term->result());
  return !Results.empty() && weaker(Types.meet(Results), B->result());
}

bool Subtyping::weakerByCases(TypeRef A, TypeRef B) {
  auto Below = [&](TypeRef Part) { return weaker(A, Part); };
  if (B->is(TypeKind::Meet))
    return all_of(B->operands(), Below);
  SmallVector<TypeRef, 4> Terms = conjuncts(A);
  if (is_contained(Terms, B))
    return true;
  if (auto Cases = cases(A); !Cases.empty())
    return all_of(Cases, [&](TypeRef Case) { return weaker(Case, B); });
  if (B->is(TypeKind::Join))
    return any_of(B->operands(), Below);
  if (B->is(TypeKind::Later))
    return weaker(advance(A), B->body());
  if (B->hasResult())
    return weakerThanMember(Terms, B);
  return any_of(Terms, [&](TypeRef Term) { return weakerThanAtom(Term, B); });
}

bool Subtyping::weaker(TypeRef A, TypeRef B) {
  if (!spend())
    return false;
  A = expose(A);
  B = expose(B);
  if (A == B || A->is(TypeKind::Never) || B->is(TypeKind::Omega))
    return true;
  if (auto It = Known.find({A, B}); It != Known.end())
    return It->second;
  if (!Path.insert({A, B}).second) {
    ++AssumptionsUsed;
    return true;
  }
  uint64_t UsedBefore = AssumptionsUsed;
  bool Holds = weakerByCases(A, B);
  Path.erase({A, B});
  // A yes that rests on an assumption may yet be withdrawn.
  if (!Spent && (!Holds || AssumptionsUsed == UsedBefore))
    Known[{A, B}] = Holds;
  return Holds;
}

Answer Subtyping::isSubtype(TypeRef A, TypeRef B) {
  bool Holds = weaker(A, B);
  if (Spent)
    return Answer::Undecided;
  return Holds ? Answer::Yes : Answer::No;
}

} // namespace fjcheck
