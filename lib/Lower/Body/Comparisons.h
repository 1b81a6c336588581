//===- Comparisons.h - Comparisons of stale pointers ------------*- C++ -*-===//
//
// An element keeps its place in the model when the real container moves it. So
// a comparison of pointers names the class of their addresses, which gets a
// field if any unit keeps such objects in a container that moves them.
// Transforms/StalePointers then withdraws the comparison's result.
//
//===----------------------------------------------------------------------===//

#ifndef FJCHECK_LOWER_BODY_COMPARISONS_H
#define FJCHECK_LOWER_BODY_COMPARISONS_H

#include "Lower/Body/Emitter.h"

namespace fjcheck::lowering {

/// Notes that a container may move its \p Element, and so each part of that.
void noteMovable(Unit &U, QualType Element);

/// Whether an operand of the comparison \p E may point to where an element was.
bool mayCompareStale(const Emitter &Out, const clang::BinaryOperator *E);

/// Marks the comparison that has just given \p Result, if it is of pointers.
void markComparison(Emitter &Out, RegId Result, QualType Operand);

} // namespace fjcheck::lowering

#endif // FJCHECK_LOWER_BODY_COMPARISONS_H
