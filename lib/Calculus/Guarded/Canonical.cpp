//===- Canonical.cpp - Guarded recursive types ----------------------------===//

#include "Calculus/Guarded/Canonical.h"
#include "Types/Printer.h"
#include "llvm/ADT/STLExtras.h"
#include "llvm/ADT/StringExtras.h"

using namespace llvm;

namespace fjcheck::fj {

using Kind = Canonical::Kind;

bool Canonical::hasHeadOf(const Canonical &Other) const {
  if (Is != Other.Is || Id != Other.Id || Parts.size() != Other.Parts.size())
    return false;
  if (is(Kind::Arrow))
    return Shape->kind() == Other.Shape->kind() &&
           Shape->name() == Other.Shape->name();
  return Shape == Other.Shape;
}

bool Canonical::isClosed(unsigned Binders) const {
  if (is(Kind::Index))
    return Id < Binders;
  return all_of(Parts, [&](const Canonical &Part) {
    return Part.isClosed(Binders + is(Kind::Mu));
  });
}

bool Canonical::mentions(unsigned Variable) const {
  if (is(Kind::Variable))
    return Id == Variable;
  return any_of(Parts,
                [&](const Canonical &Part) { return Part.mentions(Variable); });
}

unsigned Canonical::arrowNesting() const {
  unsigned Deepest = 0;
  for (const Canonical &Part : Parts)
    Deepest = std::max(Deepest, Part.arrowNesting());
  return Deepest + is(Kind::Arrow);
}

Canonical push(const Prefix &P, Canonical K) {
  if (K.is(Kind::Arrow)) {
    for (Canonical &Part : K.Parts)
      Part = push(P, std::move(Part));
    return K;
  }
  K.Before.Insertions.insert(K.Before.Insertions.begin(), P.Insertions.begin(),
                             P.Insertions.end());
  K.Before.Bullets += P.Bullets;
  return K;
}

Canonical delay(unsigned Bullets, Canonical K) {
  return push({{}, Bullets}, std::move(K));
}

/// Calls \p Visit on each variable and index, with the count of μs above it.
static void forEachName(Canonical &K,
                        function_ref<void(Canonical &, unsigned)> Visit,
                        unsigned Binders = 0) {
  if (K.is(Kind::Variable) || K.is(Kind::Index))
    return Visit(K, Binders);
  for (Canonical &Part : K.Parts)
    forEachName(Part, Visit, Binders + K.is(Kind::Mu));
}

static Canonical shift(Canonical K, unsigned By) {
  forEachName(K, [&](Canonical &Leaf, unsigned Binders) {
    if (Leaf.is(Kind::Index) && Leaf.Id >= Binders)
      Leaf.Id += By;
  });
  return K;
}

Canonical unfold(const Canonical &Mu) {
  Canonical Body = Mu.Parts.front();
  forEachName(Body, [&](Canonical &Leaf, unsigned Binders) {
    if (Leaf.is(Kind::Index) && Leaf.Id == Binders)
      Leaf = push(Leaf.Before, shift(Mu.head(), Binders));
    else if (Leaf.is(Kind::Index) && Leaf.Id > Binders)
      --Leaf.Id;
  });
  return push(Mu.Before, std::move(Body));
}

Canonical abstract(unsigned Variable, Canonical K) {
  forEachName(K, [&](Canonical &Leaf, unsigned Binders) {
    if (Leaf.is(Kind::Variable) && Leaf.Id == Variable)
      Leaf = {Kind::Index, Binders, nullptr, {}, Leaf.Before};
  });
  return {Kind::Mu, 0, nullptr, {std::move(K)}};
}

/// r ≤ s, and I ⊆ J as multisets.
static bool passesPrefixTest(const Prefix &A, const Prefix &B) {
  return A.Bullets <= B.Bullets && all_of(A.Insertions, [&](unsigned I) {
           return count(A.Insertions, I) <= count(B.Insertions, I);
         });
}

bool sub(const Canonical &A, const Canonical &B, unsigned Depth) {
  if (Depth-- == 0)
    return false;
  if (A.is(Kind::Mu) && B.is(Kind::Arrow))
    return sub(unfold(A), B, Depth);
  if (A.is(Kind::Arrow) && B.is(Kind::Mu))
    return sub(A, unfold(B), Depth);
  if (!A.hasHeadOf(B) || !passesPrefixTest(A.Before, B.Before))
    return false;
  // Arguments reversed; a result, or the body of a μ, in order.
  for (size_t I = 0; I + 1 < A.Parts.size(); ++I)
    if (!sub(B.Parts[I], A.Parts[I], Depth))
      return false;
  return A.Parts.empty() || sub(A.Parts.back(), B.Parts.back(), Depth);
}

/// Every occurrence of the index \p Binder lies under a bullet.
static bool isAdequate(const Canonical &K, unsigned Binder) {
  if (K.Before.Bullets > 0)
    return true;
  if (K.is(Kind::Index))
    return K.Id != Binder;
  return all_of(K.Parts, [&](const Canonical &Part) {
    return isAdequate(Part, Binder + K.is(Kind::Mu));
  });
}

std::optional<Canonical> toCanonical(TypeContext &Types, TypeRef T) {
  std::vector<Canonical> Parts;
  for (TypeRef Operand : T->operands()) {
    std::optional<Canonical> Part = toCanonical(Types, Operand);
    if (!Part)
      return std::nullopt;
    Parts.push_back(std::move(*Part));
  }
  switch (T->kind()) {
  case TypeKind::Class:
  case TypeKind::Primitive:
  case TypeKind::Variable:
    return Canonical::atom(T);
  case TypeKind::Bound:
    return Canonical{Kind::Index, static_cast<unsigned>(T->value())};
  case TypeKind::Later:
    return delay(1, Parts.front());
  case TypeKind::Mu:
    if (!isAdequate(Parts.front(), 0))
      return std::nullopt;
    return Canonical{Kind::Mu, 0, nullptr, Parts};
  default:
    return T->hasResult() ? std::optional(Canonical::arrow(T, Parts))
                          : std::nullopt;
  }
}

TypeRef erase(TypeContext &Types, const Canonical &K) {
  SmallVector<TypeRef, 4> Parts;
  for (const Canonical &Part : K.Parts)
    Parts.push_back(erase(Types, Part));
  TypeRef T = K.Shape;
  if (K.is(Kind::Variable))
    T = Types.nthVariable(K.Id);
  else if (K.is(Kind::Index))
    T = Types.bound(K.Id);
  else if (K.is(Kind::Mu))
    T = Types.mu(Parts.front());
  else if (K.is(Kind::Arrow))
    T = Types.rebuild(K.Shape, Parts);
  for (unsigned I = 0; I < K.Before.Bullets; ++I)
    T = Types.later(T);
  return T;
}

static std::string arrowToString(const Canonical &K) {
  SmallVector<std::string> Params;
  for (const Canonical &Param : drop_end(K.Parts))
    Params.push_back(toString(Param));
  std::string Text = toString(K.Parts.back());
  if (K.Shape->is(TypeKind::Arrow) && Params.size() == 1 &&
      !K.Parts[0].is(Kind::Arrow))
    Text = Params[0] + "→" + Text;
  else if (!K.Shape->is(TypeKind::Field))
    Text = "(" + join(Params, ",") + ")→" + Text;
  return K.Shape->is(TypeKind::Arrow)
             ? Text
             : "⟨" + K.Shape->name().str() + ":" + Text + "⟩";
}

std::string toString(const Canonical &K) {
  std::string Text;
  for (unsigned I : K.Before.Insertions)
    Text += "ι" + utostr(I + 1);
  for (unsigned I = 0; I < K.Before.Bullets; ++I)
    Text += "•";
  switch (K.Is) {
  case Kind::Variable:
    return Text + "φ" + utostr(K.Id + 1);
  case Kind::Index:
    return Text + utostr(K.Id);
  case Kind::Atom:
    return Text + fjcheck::toString(K.Shape);
  case Kind::Mu:
    return Text + "μ.(" + toString(K.Parts.front()) + ")";
  case Kind::Arrow:
    return arrowToString(K);
  }
  llvm_unreachable("unknown kind");
}

} // namespace fjcheck::fj
