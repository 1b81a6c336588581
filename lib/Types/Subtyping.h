//===- Subtyping.h - Deciding ≤ and ≪ ---------------------------*- C++ -*-===//
//
// After K. E. Flannery, Conjunctive Polymorphic Type Checking with Explicit
// Types (1989), extended to members, unions, `omega` and subclasses.
//
//===----------------------------------------------------------------------===//

#ifndef FJCHECK_TYPES_SUBTYPING_H
#define FJCHECK_TYPES_SUBTYPING_H

#include "Types/Type.h"
#include "llvm/ADT/DenseMap.h"
#include "llvm/ADT/DenseSet.h"

namespace fjcheck {

enum class Answer : uint8_t { Yes, No, Undecided };

/// What subtyping needs to know of a program. By default, nothing is related.
class ClassHierarchy {
public:
  virtual ~ClassHierarchy() = default;
  /// \p Base is a direct or indirect base of the different class \p Derived.
  virtual bool derivesFrom(llvm::StringRef Derived,
                           llvm::StringRef Base) const {
    return false;
  }
};

/// Compares closed types. All the questions put to one object share its budget.
class Subtyping {
public:
  static constexpr uint64_t DefaultBudget = 1000000;

  Subtyping(TypeContext &Types, const ClassHierarchy &Classes,
            uint64_t Budget = DefaultBudget)
      : Types(Types), Classes(Classes), Budget(Budget) {}

  /// A ≤ B. Variables are rigid, parameters contravariant, and results and
  /// fields covariant: `<f: T>` says only what reading f gives.
  Answer isSubtype(TypeRef A, TypeRef B);
  /// A ≪ B: some intersection of instances of A is a subtype of B. The
  /// variables of B are rigid, and distinct from those of A.
  Answer instantiates(TypeRef A, TypeRef B);

private:
  friend class Instantiation;
  using Pair = std::pair<TypeRef, TypeRef>;

  bool weaker(TypeRef A, TypeRef B);
  bool weakerByCases(TypeRef A, TypeRef B);
  bool weakerThanMember(llvm::ArrayRef<TypeRef> Terms, TypeRef B);
  bool weakerThanAtom(TypeRef Term, TypeRef B) const;

  /// \p T with no `mu` outside a member, an arrow or a `later`.
  TypeRef expose(TypeRef T);
  /// The cases of the first union among the terms of \p T, each with the other
  /// terms; none if it has no union.
  llvm::SmallVector<TypeRef, 4> cases(TypeRef T);
  /// What holds one step later if \p T holds now.
  TypeRef advance(TypeRef T);
  /// Pays for a step, or returns false if the budget is spent.
  bool spend();

  TypeContext &Types;
  const ClassHierarchy &Classes;
  uint64_t Budget;
  bool Spent = false;
  /// The pairs being compared, which hold if they are met again.
  llvm::DenseSet<Pair> Path;
  uint64_t AssumptionsUsed = 0;
  llvm::DenseMap<Pair, bool> Known;
};

} // namespace fjcheck

#endif // FJCHECK_TYPES_SUBTYPING_H
