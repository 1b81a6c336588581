//===- Delays.cpp - The algebra of • on types without unknowns ------------===//

#include "Calculus/Guarded/Delays.h"
#include "Calculus/Guarded/Canonical.h"
#include "llvm/ADT/STLExtras.h"

using namespace llvm;

namespace fjcheck::fj {

static bool distributes(TypeRef T) {
  return T->hasResult() || T->is(TypeKind::Meet);
}

/// The head of a leaf, and its bullets.
static std::pair<TypeRef, unsigned> split(TypeRef T) {
  unsigned Bullets = 0;
  for (; T->is(TypeKind::Later); T = T->body())
    ++Bullets;
  return {T, Bullets};
}

/// \p T with each intersection in a parameter spread into several parameters.
static TypeRef spreadIntersections(TypeContext &Types, TypeRef T) {
  SmallVector<TypeRef, 4> Operands;
  for (auto [I, Operand] : enumerate(T->operands())) {
    bool Spreads = Operand->is(TypeKind::Meet) && T->is(TypeKind::Method) &&
                   I < T->params().size();
    for (TypeRef Member : Spreads ? Operand->operands() : ArrayRef(Operand))
      Operands.push_back(spreadIntersections(Types, Member));
  }
  return Types.rebuild(T, Operands);
}

bool Delays::isWellFormed(TypeRef T) const {
  return toCanonical(Types, spreadIntersections(Types, T)).has_value();
}

TypeRef Delays::mapOperands(TypeRef T, TypeRef (Delays::*Map)(TypeRef)) {
  SmallVector<TypeRef, 4> Operands;
  for (TypeRef Operand : T->operands())
    Operands.push_back((this->*Map)(Operand));
  return is_contained(Operands, nullptr) ? nullptr : Types.rebuild(T, Operands);
}

TypeRef Delays::canonical(TypeRef T) {
  return T->is(TypeKind::Later) ? delay(canonical(T->body()))
                                : mapOperands(T, &Delays::canonical);
}

TypeRef Delays::delay(TypeRef T) {
  return distributes(T) ? mapOperands(T, &Delays::delay) : Types.later(T);
}

TypeRef Delays::hasten(TypeRef T) {
  if (distributes(T))
    return mapOperands(T, &Delays::hasten);
  return T->is(TypeKind::Later) ? T->body() : nullptr;
}

TypeRef Delays::expose(TypeRef T) {
  auto [Head, Bullets] = split(T);
  if (!Head->is(TypeKind::Mu))
    return T;
  TypeRef Unfolded = Types.unfold(Head);
  while (Bullets--)
    Unfolded = delay(Unfolded);
  return expose(Unfolded);
}

bool Delays::compare(TypeRef A, TypeRef B, unsigned Depth) {
  if (A == B || Depth-- == 0)
    return A == B;
  if (B->is(TypeKind::Meet))
    return all_of(B->operands(),
                  [&](TypeRef T) { return compare(A, T, Depth); });
  if (A->is(TypeKind::Meet))
    return any_of(A->operands(),
                  [&](TypeRef T) { return compare(T, B, Depth); });

  if (!A->hasResult() && !B->hasResult()) {
    auto [X, R] = split(A);
    auto [Y, S] = split(B);
    if (R > S || X == Y || !X->is(TypeKind::Mu) || !Y->is(TypeKind::Mu))
      return R <= S && X == Y;
    if (is_contained(Assumed, std::pair(X, Y)))
      return true;
    // Nakano's rule for μ, which heeds variance.
    Assumed.emplace_back(X, Y);
    bool Holds = compare(expose(X), expose(Y), Depth);
    Assumed.pop_back();
    return Holds;
  }

  // π ≤ •π, which comparing the parameters would miss.
  if (TypeRef Earlier = hasten(B); Earlier && Earlier == A)
    return true;
  A = expose(A);
  B = expose(B);
  auto Accepts = [&](TypeRef Given, TypeRef Param) {
    return compare(Given, Param, Depth);
  };
  return A->hasResult() && A->hasShapeOf(B) &&
         compare(A->result(), B->result(), Depth) &&
         std::equal(B->params().begin(), B->params().end(), A->params().begin(),
                    Accepts);
}

bool Delays::isSubtype(TypeRef A, TypeRef B) {
  constexpr unsigned MaxUnfolding = 24;
  auto [It, IsNew] = Known.try_emplace({A, B});
  for (TypeRef Earlier = B; IsNew && Earlier && !It->second;
       Earlier = hasten(Earlier))
    It->second = compare(A, Earlier, MaxUnfolding);
  return It->second;
}

} // namespace fjcheck::fj
