//===- Updates.h - Records between two stores -------------------*- C++ -*-===//
//
// A function may set a key and its value one after the other. In between, the
// object is held in a register of its own, and the field that was set ties
// nothing to itself. The pair is claimed once it is complete, and at the latest
// before other code may see it.
//
//===----------------------------------------------------------------------===//

#ifndef FJCHECK_INFER_RULES_UPDATES_H
#define FJCHECK_INFER_RULES_UPDATES_H

#include "Infer/Rules/Context.h"

namespace fjcheck::typing {

/// Whether \p F may have been set in some object, and its partner not yet.
bool isBeingUpdated(Context &C, const Environment &E, FieldId F);

/// Notes that the values which \p Class keys are not yet set in \p Object.
void startRecords(Context &C, Environment &E, VarId Object, ClassId Class);

/// These come before and after the store \p Access takes effect.
void beginUpdate(Context &C, Environment &E, const Fact &Access);
void endUpdate(Context &C, Environment &E, const Fact &Access);

/// Claims the records that may be seen while \p I runs, or once it has thrown.
void endVisibleUpdates(Context &C, Environment &E, const Instr &I,
                       bool HasHandler);
/// Claims those that outlive the function.
void endAllUpdates(Context &C, Environment &E, bool Throws);

} // namespace fjcheck::typing

#endif // FJCHECK_INFER_RULES_UPDATES_H
