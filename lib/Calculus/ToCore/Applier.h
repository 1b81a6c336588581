//===- Applier.h - Types a term by applying arrows --------------*- C++ -*-===//
//
// A value is a `new`, a constant or an unknown, and stands for the least type
// that has it. A call on an object applies the method's arrow. If that does not
// say just what the result is, the method is specialised: its body is typed for
// these arguments, as by NEWM. An unknown is given whatever is asked of it.
//
//===----------------------------------------------------------------------===//

#ifndef FJCHECK_CALCULUS_TOCORE_APPLIER_H
#define FJCHECK_CALCULUS_TOCORE_APPLIER_H

#include "Calculus/Fuel.h"
#include "Calculus/ToCore/MethodArrows.h"

namespace fjcheck::fj {

class Applier {
public:
  /// What an unknown, the receiver of Request, must have.
  struct Demand {
    TermRef Of;
    /// A field or a call, with values for operands; null if Of is an `int`.
    TermRef Request = nullptr;
    TermRef Answer = nullptr;
  };

  Applier(Context &Ctx, MethodArrows &Arrows) : Ctx(Ctx), Arrows(Arrows) {}

  /// A value whose type is to be found from its uses.
  TermRef unknown();
  /// A value of which only \p T is known.
  TermRef given(TypeRef T);
  /// Null for any other value.
  TypeRef typeGiven(TermRef Value) const { return Given.lookup(Value); }

  /// The value of \p E, operands first; null if that is not found in \p Steps.
  TermRef valueOf(TermRef E, const Substitution &Bound, uint64_t Steps);
  /// Whether \p Value is shown to have \p T in \p Steps.
  bool has(TermRef Value, TypeRef T, uint64_t Steps);

  /// Why valueOf gave null. If the answer is No, Stuck is the term at fault.
  Decision Stopped;
  TermRef Stuck = nullptr;
  /// In the order in which they were made.
  std::vector<Demand> Demands;

private:
  TermRef evaluate(TermRef E, const Substitution &Bound);
  TermRef apply(TermRef Redex);
  TermRef send(TermRef Call);
  TermRef ask(TermRef Request);
  TermRef askGiven(TermRef Request, TypeRef T);
  TermRef operate(TermRef Redex);
  TermRef giveUp(TermRef Redex);
  bool has(TermRef Value, TypeRef T);
  bool hasMember(TermRef Value, TypeRef Member);
  bool isSubtype(TypeRef A, TypeRef B);

  Context &Ctx;
  MethodArrows &Arrows;
  Fuel Left{0};
  unsigned Depth = 0, NumUnknowns = 0;
  llvm::DenseMap<TermRef, TypeRef> Given;
  llvm::DenseMap<TypeRef, TermRef> ValuesGiven;
  /// The recursive types being checked, which hold if they are met again.
  llvm::DenseSet<std::pair<TermRef, TypeRef>> Assumed;
};

} // namespace fjcheck::fj

#endif // FJCHECK_CALCULUS_TOCORE_APPLIER_H
