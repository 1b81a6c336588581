//===- Instantiation.cpp - Deciding ≪ -------------------------------------===//
//
// Flannery's DP, searched depth first. Every goal compares a part of A, whose
// variables may be assigned, with a part of B, whose variables may not. So the
// bounds of a variable are rigid, and the union of its lower bounds solves them
// if anything does.
//
//===----------------------------------------------------------------------===//

#include "Types/Subtyping.h"
#include "llvm/ADT/STLExtras.h"
#include <vector>

using namespace llvm;

namespace fjcheck {

class Instantiation {
public:
  explicit Instantiation(Subtyping &Order) : Order(Order), Types(Order.Types) {}

  Answer decide(TypeRef A, TypeRef B) {
    for (TypeRef Term : reduce(B)) {
      if (solve({A, Term, /*SubIsFlexible=*/true}))
        continue;
      return Order.Spent || Incomplete ? Answer::Undecided : Answer::No;
    }
    return Order.Spent ? Answer::Undecided : Answer::Yes;
  }

private:
  /// Alternatives share their tails.
  template <typename T> struct List {
    T Head;
    const List *Tail;
  };
  struct Goal {
    TypeRef Sub, Super;
    bool SubIsFlexible;
    TypeRef flexible() const { return SubIsFlexible ? Sub : Super; }
    bool operator==(const Goal &) const = default;
  };
  struct Task {
    Goal Next;
    const List<Goal> *Path;
  };
  struct Alternative {
    const List<Task> *Tasks;
    const List<Goal> *Bounds;
  };

  template <typename T> const List<T> *cons(T Head, const List<T> *Tail) {
    return new (Arena) List<T>{Head, Tail};
  }

  /// The terms of Reduce(T), which turns σ→(τ∩ρ) into (σ→τ)∩(σ→ρ).
  SmallVector<TypeRef, 4> reduce(TypeRef T) {
    if (is_contained(Reducing, T) || !Order.spend()) {
      // Around an intersection, a cycle has infinitely many terms.
      Incomplete |=
          std::any_of(find(Reducing, T), Reducing.end(), [&](TypeRef U) {
            return Order.expose(U)->is(TypeKind::Meet);
          });
      return {T};
    }
    Reducing.push_back(T);
    SmallVector<TypeRef, 4> Terms;
    for (TypeRef Term : conjuncts(Order.expose(T))) {
      if (!Term->hasResult() || Term->result()->is(TypeKind::Omega)) {
        Terms.push_back(Term);
        continue;
      }
      SmallVector<TypeRef, 4> Operands(Term->operands());
      for (TypeRef Result : reduce(Term->result())) {
        Operands.back() = Result;
        Terms.push_back(Types.rebuild(Term, Operands));
      }
    }
    Reducing.pop_back();
    return Terms;
  }

  bool solve(Goal Root) {
    Open = {{cons<Task>({Root, nullptr}, nullptr), nullptr}};
    while (!Open.empty() && Order.spend()) {
      Current = Open.back();
      Open.pop_back();
      if (!Current.Tasks)
        return true;
      auto [G, Above] = Current.Tasks->Head;
      Current.Tasks = Current.Tasks->Tail;
      G = {Order.expose(G.Sub), Order.expose(G.Super), G.SubIsFlexible};
      Path = cons(G, Above);
      if (isOnPath(G, Above))
        offer({});
      else
        expand(G);
    }
    return false;
  }

  static bool isOnPath(Goal G, const List<Goal> *Above) {
    while (Above && Above->Head != G)
      Above = Above->Tail;
    return Above;
  }

  /// Adds the alternative in which all of \p Goals replace the current one.
  void offer(ArrayRef<Goal> Goals) {
    Alternative New = Current;
    for (Goal G : reverse(Goals))
      New.Tasks = cons<Task>({G, Path}, New.Tasks);
    Open.push_back(New);
  }

  void offerAll(Goal G, TypeRef Goal::*Side, ArrayRef<TypeRef> Parts) {
    SmallVector<Goal, 4> Goals;
    for (TypeRef Part : Parts) {
      G.*Side = Part;
      Goals.push_back(G);
    }
    offer(Goals);
  }

  void offerAny(Goal G, TypeRef Goal::*Side, ArrayRef<TypeRef> Parts) {
    for (TypeRef Part : reverse(Parts))
      offerAll(G, Side, Part);
  }

  void expand(Goal G) {
    if (!G.flexible()->hasVariables() || G.Sub->is(TypeKind::Never) ||
        G.Super->is(TypeKind::Omega)) {
      if (Order.weaker(G.Sub, G.Super))
        offer({});
    } else if (G.flexible()->is(TypeKind::Variable)) {
      addBound(G);
    } else if (G.Super->is(TypeKind::Meet)) {
      offerAll(G, &Goal::Super, G.Super->operands());
    } else if (auto Cases = Order.cases(G.Sub); !Cases.empty()) {
      offerAll(G, &Goal::Sub, Cases);
    } else if (G.SubIsFlexible && G.Sub->is(TypeKind::Meet)) {
      chooseTerm(G);
    } else if (G.Super->is(TypeKind::Join)) {
      offerAny(G, &Goal::Super, G.Super->operands());
    } else if (G.Super->is(TypeKind::Later)) {
      offerAll({Order.advance(G.Sub), G.Super, G.SubIsFlexible}, &Goal::Super,
               G.Super->body());
    } else if (G.Super->hasResult()) {
      chooseMembers(G);
    }
  }

  void addBound(Goal G) {
    for (const List<Goal> *L = Current.Bounds; L; L = L->Tail) {
      Goal Old = L->Head;
      if (Old.flexible() != G.flexible() ||
          Old.SubIsFlexible == G.SubIsFlexible)
        continue;
      auto [Lower, Upper] =
          G.SubIsFlexible ? std::pair(Old, G) : std::pair(G, Old);
      if (!Order.weaker(Lower.Sub, Upper.Super))
        return;
    }
    Current.Bounds = cons(G, Current.Bounds);
    offer({});
  }

  /// DP(α₁∩α₂, β): one term is enough for a reduced, rigid β.
  void chooseTerm(Goal G) {
    if (auto Terms = reduce(G.Super); Terms.size() > 1)
      return offerAll(G, &Goal::Super, Terms);
    // A union or a `later` may need several terms at once.
    if (G.Super->is(TypeKind::Join))
      offerAny(G, &Goal::Super, G.Super->operands());
    TypeRef End = G.Super;
    for (SmallVector<TypeRef> Seen;
         End->hasResult() && !is_contained(Seen, End);
         End = Order.expose(End->result()))
      Seen.push_back(End);
    Incomplete |= End->is(TypeKind::Join) || End->is(TypeKind::Later);
    offerAny(G, &Goal::Sub, G.Sub->operands());
  }

  /// DP(α, β₁→β₂): some non-empty set of α's arrows accepts β₁ and gives β₂.
  void chooseMembers(Goal G) {
    SmallVector<TypeRef, 4> Terms = conjuncts(G.Sub);
    erase_if(Terms, [&](TypeRef T) { return !T->hasShapeOf(G.Super); });
    SmallVector<TypeRef, 4> Chosen;
    auto Choose = [&](auto &Self, ArrayRef<TypeRef> Left) -> void {
      for (size_t I = 0; I < Left.size() && Order.spend(); ++I) {
        Chosen.push_back(Left[I]);
        Self(Self, Left.drop_front(I + 1));
        offerMembers(G, Chosen);
        Chosen.pop_back();
      }
    };
    Choose(Choose, Terms);
  }

  void offerMembers(Goal G, ArrayRef<TypeRef> Members) {
    SmallVector<Goal, 4> Goals;
    SmallVector<TypeRef, 4> Results;
    for (TypeRef Member : Members) {
      for (auto [Given, Param] : zip(G.Super->params(), Member->params()))
        Goals.push_back({Given, Param, !G.SubIsFlexible});
      Results.push_back(Member->result());
    }
    Goals.push_back({Types.meet(Results), G.Super->result(), G.SubIsFlexible});
    offer(Goals);
  }

  Subtyping &Order;
  TypeContext &Types;
  BumpPtrAllocator Arena;
  std::vector<Alternative> Open;
  Alternative Current{};
  const List<Goal> *Path = nullptr;
  SmallVector<TypeRef> Reducing;
  /// The search skipped alternatives, so a failure proves nothing.
  bool Incomplete = false;
};

Answer Subtyping::instantiates(TypeRef A, TypeRef B) {
  if (!A->hasVariables())
    return isSubtype(A, B);
  Answer Found = Instantiation(*this).decide(A, B);
  if (Found == Answer::Undecided && isSubtype(A, B) == Answer::Yes)
    return Answer::Yes;
  return Found;
}

} // namespace fjcheck
