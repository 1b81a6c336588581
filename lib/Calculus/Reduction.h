//===- Reduction.h - The reference semantics --------------------*- C++ -*-===//

#ifndef FJCHECK_CALCULUS_REDUCTION_H
#define FJCHECK_CALCULUS_REDUCTION_H

#include "Calculus/ClassTable.h"
#include "Calculus/Fuel.h"
#include <functional>

namespace fjcheck::fj {

/// One step at the root of \p Redex, or null if it is stuck.
TermRef contract(Context &Ctx, TermRef Redex);
/// Why contract() gave null: a message not understood, a bad cast, and so on.
std::string explainStuck(TermRef Redex);
/// The class of a value, or `int`, `bool` or `string`.
llvm::StringRef classOf(TermRef Value);

/// Reduces terms until its fuel, one unit a step, runs out or one is stuck.
/// From then on, each strategy returns the term as far as it has got.
class Reducer {
public:
  Reducer(Context &Ctx, uint64_t Steps) : Ctx(Ctx), Steps(Steps) {}

  /// To a head normal form, by the leftmost outermost redex.
  TermRef head(TermRef E);
  /// To the normal form, by the leftmost outermost redex.
  TermRef normalOrder(TermRef E);
  /// Operands first, from left to right, as C++ may.
  TermRef eager(TermRef E);

  /// The redex that could not be contracted, or null.
  TermRef stuck() const { return Stuck; }
  bool outOfFuel() const { return Steps.isSpent(); }
  bool stopped() const { return Stuck || outOfFuel(); }

  /// Sees the whole term after each step.
  std::function<void(TermRef)> Trace;

private:
  using Strategy = TermRef (Reducer::*)(TermRef);

  /// \p E with its first \p Count operands reduced.
  TermRef inOperands(TermRef E, size_t Count, Strategy Reduce);
  TermRef step(TermRef Redex);

  Context &Ctx;
  Fuel Steps;
  TermRef Stuck = nullptr;
  /// The way from the whole term to the one in hand.
  std::vector<std::pair<TermRef, size_t>> Around;
  llvm::DenseSet<TermRef> Normal;
};

} // namespace fjcheck::fj

#endif // FJCHECK_CALCULUS_REDUCTION_H
