//===- Summary.h - Gathers the arrows of a function -------------*- C++ -*-===//

#ifndef FJCHECK_INFER_TYPINGS_SUMMARY_H
#define FJCHECK_INFER_TYPINGS_SUMMARY_H

#include "Infer/Rules/Context.h"

namespace fjcheck::typing {

/// Each of these widens \p Into. Those that give false have no room left.
void addReturn(Context &C, Arrows &Into, const Environment &Arrow);
bool addWrite(Context &C, Arrows &Into, Write Store);
bool addHazard(Context &C, Arrows &Into, Hazard Cast);

/// \p Found with type variables in place of the conditions that every call
/// meets, so that it stays the same when the function gets more callers.
Arrows mostGeneral(Context &C, Arrows Found);

/// Whether no caller could tell the two apart.
bool areEquivalent(Lattice &L, const Arrows &A, const Arrows &B);

} // namespace fjcheck::typing

#endif // FJCHECK_INFER_TYPINGS_SUMMARY_H
