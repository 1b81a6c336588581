//===- Type.cpp - Interning and rewriting of types ------------------------===//

#include "Types/Type.h"
#include "llvm/ADT/DenseMap.h"
#include "llvm/ADT/STLExtras.h"
#include <string>

using namespace llvm;

namespace fjcheck {

Type::Type(TypeKind Kind, StringRef Name, int64_t Value,
           ArrayRef<TypeRef> Operands)
    : Kind(Kind), HasVariables(Kind == TypeKind::Variable),
      OpenBinders(Kind == TypeKind::Bound ? Value + 1 : 0), Name(Name),
      Value(Value), Operands(Operands) {
  for (TypeRef T : Operands) {
    HasVariables |= T->HasVariables;
    OpenBinders = std::max(OpenBinders, T->OpenBinders);
  }
  if (Kind == TypeKind::Mu && OpenBinders)
    --OpenBinders;
}

void Type::Profile(FoldingSetNodeID &ID) const {
  ID.AddInteger(static_cast<unsigned>(Kind));
  ID.AddString(Name);
  ID.AddInteger(Value);
  for (TypeRef T : Operands)
    ID.AddPointer(T);
}

static SmallVector<TypeRef, 4> members(TypeRef T, TypeKind Set, TypeKind Unit) {
  if (T->is(Set) || T->is(Unit))
    return SmallVector<TypeRef, 4>(T->operands());
  return {T};
}

SmallVector<TypeRef, 4> conjuncts(TypeRef T) {
  return members(T, TypeKind::Meet, TypeKind::Omega);
}

SmallVector<TypeRef, 4> disjuncts(TypeRef T) {
  return members(T, TypeKind::Join, TypeKind::Never);
}

/// Orders by structure, so that output does not depend on what was made first.
static bool precedes(TypeRef A, TypeRef B) {
  if (A == B)
    return false;
  auto Head = [](TypeRef T) {
    return std::tuple(T->kind(), std::string_view(T->name()), T->value(),
                      T->operands().size());
  };
  if (Head(A) != Head(B))
    return Head(A) < Head(B);
  auto [X, Y] = std::mismatch(A->operands().begin(), A->operands().end(),
                              B->operands().begin());
  return precedes(*X, *Y);
}

static bool mentions(TypeRef T, unsigned Index) {
  if (T->openBinders() <= Index + 1)
    return T->openBinders() == Index + 1;
  unsigned Inner = Index + T->is(TypeKind::Mu);
  return any_of(T->operands(), [&](TypeRef U) { return mentions(U, Inner); });
}

TypeRef TypeContext::get(TypeKind Kind, StringRef Name, int64_t Value,
                         ArrayRef<TypeRef> Operands) {
  FoldingSetNodeID ID;
  Type(Kind, Name, Value, Operands).Profile(ID);
  void *Position = nullptr;
  if (Type *Known = Interned.FindNodeOrInsertPos(ID, Position))
    return Known;
  auto *New =
      new (Arena) Type(Kind, Name.copy(Arena), Value, Operands.copy(Arena));
  Interned.InsertNode(New, Position);
  return New;
}

TypeRef TypeContext::nthVariable(unsigned N) {
  constexpr unsigned Letters = 26;
  std::string Name(1, static_cast<char>('a' + N % Letters));
  return variable(N < Letters ? Name : Name + std::to_string(N / Letters));
}

static SmallVector<TypeRef, 4> appended(ArrayRef<TypeRef> Params,
                                        TypeRef Result) {
  SmallVector<TypeRef, 4> All(Params);
  All.push_back(Result);
  return All;
}

TypeRef TypeContext::method(StringRef Label, ArrayRef<TypeRef> Params,
                            TypeRef Result) {
  return get(TypeKind::Method, Label, 0, appended(Params, Result));
}

TypeRef TypeContext::arrow(ArrayRef<TypeRef> Params, TypeRef Result) {
  return get(TypeKind::Arrow, {}, 0, appended(Params, Result));
}

TypeRef TypeContext::mu(TypeRef Body) {
  if (mentions(Body, 0))
    return get(TypeKind::Mu, {}, 0, Body);
  return mapFree(Body, [&](TypeRef Leaf, unsigned) {
    return Leaf->is(TypeKind::Bound) ? bound(Leaf->value() - 1) : Leaf;
  });
}

TypeRef TypeContext::mu(TypeRef Self, TypeRef Body) {
  return mu(mapFree(Body, [&](TypeRef Leaf, unsigned Binders) {
    return Leaf == Self ? bound(Binders) : Leaf;
  }));
}

TypeRef TypeContext::set(TypeKind Kind, TypeRef Unit, TypeRef Zero,
                         ArrayRef<TypeRef> Types) {
  SmallVector<TypeRef, 8> Members;
  for (TypeRef T : Types)
    append_range(Members, members(T, Kind, Unit->kind()));
  if (is_contained(Members, Zero))
    return Zero;
  llvm::sort(Members, precedes);
  Members.erase(llvm::unique(Members), Members.end());
  if (Members.size() < 2)
    return Members.empty() ? Unit : Members.front();
  return get(Kind, {}, 0, Members);
}

TypeRef TypeContext::meet(ArrayRef<TypeRef> Types) {
  return set(TypeKind::Meet, omega(), never(), Types);
}

TypeRef TypeContext::join(ArrayRef<TypeRef> Types) {
  return set(TypeKind::Join, never(), omega(), Types);
}

TypeRef TypeContext::rebuild(TypeRef T, ArrayRef<TypeRef> Operands) {
  switch (T->kind()) {
  case TypeKind::Meet:
    return meet(Operands);
  case TypeKind::Join:
    return join(Operands);
  case TypeKind::Mu:
    return mu(Operands.front());
  default:
    return get(T->kind(), T->name(), T->value(), Operands);
  }
}

TypeRef TypeContext::mapFree(TypeRef T, LeafMap Map) {
  // Types share subterms, so a walk without a memo is exponential.
  DenseMap<std::pair<TypeRef, unsigned>, TypeRef> Done;
  auto Walk = [&](auto &Self, TypeRef U, unsigned Binders) -> TypeRef {
    if (!U->hasVariables() && U->openBinders() <= Binders)
      return U;
    if (U->operands().empty())
      return Map(U, Binders);
    if (TypeRef Known = Done.lookup({U, Binders}))
      return Known;
    SmallVector<TypeRef, 4> Operands;
    for (TypeRef Operand : U->operands())
      Operands.push_back(Self(Self, Operand, Binders + U->is(TypeKind::Mu)));
    return Done[{U, Binders}] = rebuild(U, Operands);
  };
  return Walk(Walk, T, 0);
}

TypeRef TypeContext::unfold(TypeRef T) {
  while (T->is(TypeKind::Mu))
    T = mapFree(T->body(), [&](TypeRef Leaf, unsigned) {
      return Leaf->is(TypeKind::Bound) ? T : Leaf;
    });
  return T;
}

TypeRef TypeContext::substitute(TypeRef T,
                                function_ref<TypeRef(TypeRef)> Replace) {
  return mapFree(T, [&](TypeRef Leaf, unsigned) {
    return Leaf->is(TypeKind::Variable) ? Replace(Leaf) : Leaf;
  });
}

} // namespace fjcheck
