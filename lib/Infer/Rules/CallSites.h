//===- CallSites.h - The rules for instructions that call -------*- C++ -*-===//

#ifndef FJCHECK_INFER_RULES_CALLSITES_H
#define FJCHECK_INFER_RULES_CALLSITES_H

#include "Infer/Rules/Context.h"

namespace fjcheck::typing {

/// Types a Call, a Send or an Invoke.
void typeCall(Context &C, Environment E, const Instr &I, Successors &Next);
void typeUnseen(Context &C, Environment &E, const Instr &I);

} // namespace fjcheck::typing

#endif // FJCHECK_INFER_RULES_CALLSITES_H
