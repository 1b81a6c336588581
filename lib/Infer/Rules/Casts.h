//===- Casts.h - The rules for casts and class tests ------------*- C++ -*-===//

#ifndef FJCHECK_INFER_RULES_CASTS_H
#define FJCHECK_INFER_RULES_CASTS_H

#include "Infer/Rules/Context.h"

namespace fjcheck::typing {

/// Whether an object of \p T is sure to pass the cast at \p Where.
bool passes(Universe &All, const Site &Where, TargetId T);

/// Requires \p Operand to pass \p Cast, which is \p At or is below it.
void demand(Context &C, const Environment &E, Place Cast, const Instr *At,
            VarId Operand);

VarId typeCast(Context &C, Environment &E, const Instr &I);
VarId typeErase(Context &C, Environment &E, const Instr &I);
void typeDynamicCast(Context &C, Environment E, const Instr &I,
                     Successors &Next);
/// \p V, of the class that \p I promises if it does.
VarId promised(Context &C, Environment &E, const Instr &I, VarId V);

} // namespace fjcheck::typing

#endif // FJCHECK_INFER_RULES_CASTS_H
