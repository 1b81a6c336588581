//===- Receivers.h - Virtual calls that one receiver must fail --*- C++ -*-===//
//
// Whatever picks a callee may also pick its argument, so a virtual call is
// seldom a witness. It is one where the caller's own class switches the
// receiver between classes, and asks for its class before other calls but not
// this one.
//
//===----------------------------------------------------------------------===//

#ifndef FJCHECK_INFER_WITNESS_RECEIVERS_H
#define FJCHECK_INFER_WITNESS_RECEIVERS_H

#include "Infer/Witness/Assess.h"

namespace fjcheck {

/// Accuses the casts of \p All in overriders that such a call only ever gives
/// wrong objects.
void accuseUntestedReceivers(Evidence &Has, Judgements &All);

} // namespace fjcheck

#endif // FJCHECK_INFER_WITNESS_RECEIVERS_H
