//===- Dispatch.h - The overriders that a receiver selects ------*- C++ -*-===//

#ifndef FJCHECK_INFER_RULES_DISPATCH_H
#define FJCHECK_INFER_RULES_DISPATCH_H

#include "Infer/Rules/Context.h"

namespace fjcheck::typing {

const Overriders &overriders(Context &C, const Variable &Receiver,
                             SelectorId S);

/// Claims that the current function may give \p Result to a Send.
void claimAnswer(Context &C, const Environment &E, VarId Result);

} // namespace fjcheck::typing

#endif // FJCHECK_INFER_RULES_DISPATCH_H
