//===- Values.h - Values that come, go and change their sort ----*- C++ -*-===//
//
// Two invariants hold throughout. A pointer to a cell is forgotten only after
// the cell is exposed. A half-built object gets out of its builder's sight only
// after its stage is in view.
//
//===----------------------------------------------------------------------===//

#ifndef FJCHECK_INFER_RULES_VALUES_H
#define FJCHECK_INFER_RULES_VALUES_H

#include "Infer/Rules/Context.h"

namespace fjcheck::typing {

VarId read(Context &C, Environment &E, RegId R);
void assign(Context &C, Environment &E, RegId R, VarId V);

/// A value that comes from elsewhere, and so may be half-built.
VarId fresh(Context &C, Environment &E, Type Is);
/// The stages that are in view, but for those that only \p Except has.
TargetsId stagesInView(Context &C, const Environment &E, VarId Except = {});

/// Whether a pointer of type \p T may be a text, a function or a number.
bool mayBeAtom(Type T);
/// Whether \p Targets are some complete objects of \p Class, and nothing else.
bool areAllOf(const Lattice &L, TargetsId Targets, ClassId Class);
/// Those of \p Targets that are arrays or scalars.
TargetsId cellsAmong(Universe &All, TargetsId Targets);
Column columnOf(const Lattice &L, TargetId Cell);

/// Lets unseen code at the cells among \p Targets.
void expose(Context &C, TargetsId Targets);
/// Notes that some other pointer may now lead to \p V.
void keep(Context &C, Environment &E, VarId V);
/// Does both.
void letOut(Context &C, Environment &E, VarId V);

/// \p T as a value that is declared so. An object of another class gets there
/// only after a cast has failed, and is left out.
Type conform(Context &C, Type T, ValueType Declared);
/// The same as a member of a typing, where it must not grow for ever.
Type generalise(Context &C, Type T, ValueType Declared);
/// \p V, or else the \p Class object at the address that it holds.
VarId asObject(Context &C, Environment &E, VarId V, ClassId Class);

/// Whether an argument other than \p Except may tell more of \p V.
bool dependsOnArgument(Context &C, const Environment &E, VarId V,
                       VarId Except = {});

} // namespace fjcheck::typing

#endif // FJCHECK_INFER_RULES_VALUES_H
