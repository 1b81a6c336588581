//===- Applier.h - Types a term by applying arrows --------------*- C++ -*-===//
//
// A value is a `new`, a constant or an unknown, and stands for the least type
// that has it. An unknown is given whatever is asked of it. A call on an object
// applies the engine's arrow, if that says just what the result is. Or else the
// method is typed once on unknowns, and each call solves what it asked of them.
// A method that cannot be so typed is specialised for its arguments, as by
// NEWM.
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
    /// Request, with its place in the source.
    TermRef Written = nullptr;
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
  /// Whether a call of \p M on a \p Class is typed without its body.
  bool hasArrow(llvm::StringRef Class, const MethodDefinition &M) {
    return Arrows.resultOf(Class, M) || openArrowOf(Class, M);
  }

  /// Why valueOf gave null. If the answer is No, Stuck is the term at fault.
  Decision Stopped;
  TermRef Stuck = nullptr;
  /// In the order in which they were made.
  std::vector<Demand> Demands;

private:
  /// The principal typing of a method: it gives Result to any call that meets
  /// the demands on its inputs.
  struct OpenArrow {
    /// An unknown for each field of the receiver, and then for each parameter.
    llvm::SmallVector<TermRef, 4> Inputs;
    std::vector<Demand> Demands;
    TermRef Result = nullptr;
  };

  /// Null if \p M recurs, or computes with, branches on or casts an input.
  const OpenArrow *openArrowOf(llvm::StringRef Class,
                               const MethodDefinition &M);
  TermRef solve(const OpenArrow &Arrow, TermRef Call);
  TermRef evaluate(TermRef E, const Substitution &Bound);
  TermRef apply(TermRef Redex);
  TermRef send(TermRef Call);
  TermRef ask(TermRef Written);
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
  std::map<std::pair<llvm::StringRef, const MethodDefinition *>, OpenArrow>
      OpenArrows;
  /// The recursive types being checked, which hold if they are met again.
  llvm::DenseSet<std::pair<TermRef, TypeRef>> Assumed;
};

} // namespace fjcheck::fj

#endif // FJCHECK_CALCULUS_TOCORE_APPLIER_H
