//===- Proofs.h - Judgements of what the typings prove ----------*- C++ -*-===//

#ifndef FJCHECK_INFER_WITNESS_PROOFS_H
#define FJCHECK_INFER_WITNESS_PROOFS_H

#include "Infer/Program/Judgement.h"
#include "Infer/Typings/Facts.h"

namespace fjcheck {

/// The judgement of \p Cast, which the typings prove.
Judgement provedByTyping(Facts &Known, Place Cast);

} // namespace fjcheck

#endif // FJCHECK_INFER_WITNESS_PROOFS_H
