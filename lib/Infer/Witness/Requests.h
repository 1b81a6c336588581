//===- Requests.h - Faults other than those of casts ------------*- C++ -*-===//

#ifndef FJCHECK_INFER_WITNESS_REQUESTS_H
#define FJCHECK_INFER_WITNESS_REQUESTS_H

#include "Infer/Witness/Assess.h"

namespace fjcheck {

/// Assesses a pure virtual call, a member pointer that the object lacks, or a
/// breach of variance.
Assessment assessRequest(const Executor &T,
                         llvm::ArrayRef<const Arrival *> Arrivals);

/// Assesses a Fault: the gap in a dispatch, a contract or a signature.
Assessment assessFault(const Executor &T,
                       llvm::ArrayRef<const Arrival *> Arrivals);

/// The calls of \p T that cannot but repeat themselves for ever.
std::vector<Judgement> findEndlessCalls(const Executor &T);

} // namespace fjcheck

#endif // FJCHECK_INFER_WITNESS_REQUESTS_H
