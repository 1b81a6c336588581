//===- Unifier.h - Unification with insertion variables ---------*- C++ -*-===//

#ifndef FJCHECK_CALCULUS_GUARDED_UNIFIER_H
#define FJCHECK_CALCULUS_GUARDED_UNIFIER_H

#include "Calculus/Fuel.h"
#include "Calculus/Guarded/Canonical.h"
#include <map>

namespace fjcheck::fj {

/// Env ⊢ e : Type. The subjects are variables, fields and classes.
struct GuardedTyping {
  std::map<std::string, Canonical> Env;
  Canonical Type;
};

/// `{x: κ} |- κ`, with insertion variables.
std::string toString(const GuardedTyping &T);

/// What all the unifiers of one inference share.
struct UnifierBudget {
  Fuel Steps;
  /// Solve •φ ≤ arrow by giving φ the arrow's shape.
  bool Repair = true;
  /// Some problem nested too deep, so that its failure proves nothing.
  bool GaveUp = false;
};

/// An operation O, composed of substitutions and insertions as it goes. A
/// failure leaves it useless: copy it to backtrack.
class GuardedUnifier {
public:
  explicit GuardedUnifier(UnifierBudget &Budget) : Budget(&Budget) {}

  Canonical freshVariable();
  Prefix freshInsertion();
  GuardedTyping renameApart(GuardedTyping T);

  /// U: extends O so that O(A) ≤ O(B).
  bool unify(const Canonical &A, const Canonical &B) {
    return unify(A, B, MaxUnfolding);
  }
  /// Adds the subjects of \p More to \p Into. A shared one keeps the lesser of
  /// its types, once they are unified one way or the other.
  bool merge(GuardedTyping &Into, const GuardedTyping &More);

  /// O(K)
  Canonical apply(const Canonical &K);
  /// O(T), with its variables numbered in order from 0.
  GuardedTyping finish(GuardedTyping T);

private:
  static constexpr unsigned MaxUnfolding = 48;

  bool unify(Canonical A, Canonical B, unsigned Depth);
  bool unifyArrow(const Canonical &A, const Canonical &B, unsigned Depth);
  void unifyPrefixes(Canonical &A, Canonical &B);
  bool unifyLeaves(const Canonical &A, const Canonical &B, unsigned Depth);
  bool bind(unsigned Variable, const Canonical &Arrow);
  bool assign(unsigned Variable, Canonical K);
  Prefix apply(const Prefix &P) const;

  UnifierBudget *Budget;
  std::vector<std::optional<Canonical>> Substitutions;
  std::vector<std::optional<Prefix>> Insertions;
};

} // namespace fjcheck::fj

#endif // FJCHECK_CALCULUS_GUARDED_UNIFIER_H
