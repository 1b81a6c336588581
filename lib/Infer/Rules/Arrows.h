//===- Arrows.h - Making an arrow, and applying one -------------*- C++ -*-===//
//
// An arrow is an environment over a function's arguments and a few subjects.
// Its facts about the entry say what it needs of the arguments. The others say
// what it gives.
//
//===----------------------------------------------------------------------===//

#ifndef FJCHECK_INFER_RULES_ARROWS_H
#define FJCHECK_INFER_RULES_ARROWS_H

#include "Infer/Rules/Context.h"
#include "llvm/ADT/SmallBitVector.h"

namespace fjcheck::typing {

/// What \p E says of the arguments, of \p Subjects, and of the memory that they
/// lead to. A subject may be absent.
Environment arrow(Context &C, Environment E, llvm::ArrayRef<VarId> Subjects);
/// The same, less what memory holds now.
Environment condition(Context &C, Environment E,
                      llvm::ArrayRef<VarId> Subjects);

/// The same, less the facts that do not lead to \p Subjects.
Environment sources(Context &C, const Environment &E,
                    llvm::ArrayRef<VarId> Subjects);

/// Visits, operands first, the facts of \p Arrow that a caller can ask before
/// the call. Stops, and gives false, if \p Visit does.
bool forEachEntryFact(const Lattice &L, const Environment &Arrow,
                      size_t NumArguments,
                      llvm::function_ref<bool(const Fact &)> Visit);

/// One use of an arrow, which binds its variables to those of the caller.
class Application {
public:
  Application(Context &C, const Environment &Arrow,
              llvm::ArrayRef<VarId> Arguments)
      : C(C), Arrow(Arrow), Arguments(Arguments), Bound(Arrow.Variables.size()),
        WasAsked(Arrow.Facts.size()) {}

  /// Narrows \p E to what the arrow needs; false if nothing is left.
  [[nodiscard]] bool match(Environment &E, const Location *Guard);
  /// Adds what the arrow gives, once \p E has forgotten what the call writes.
  [[nodiscard]] bool conclude(Environment &E);
  VarId subject(unsigned Index) const {
    VarId V = Arrow.held(Arguments.size() + Index);
    return V ? Bound[V.Index] : V;
  }

private:
  Fact translate(Environment &E, Fact F);

  Context &C;
  const Environment &Arrow;
  llvm::ArrayRef<VarId> Arguments;
  llvm::SmallVector<VarId, 16> Bound;
  llvm::SmallBitVector WasAsked;
};

} // namespace fjcheck::typing

#endif // FJCHECK_INFER_RULES_ARROWS_H
