//===- LateStops.h - Pure virtual calls from the background -----*- C++ -*-===//
//
// A thread, or a callback that a library holds, goes on calling an object until
// it is stopped. If only the destructor of an abstract base stops it, the
// derived part is gone by then.
//
//===----------------------------------------------------------------------===//

#ifndef FJCHECK_INFER_WITNESS_LATESTOPS_H
#define FJCHECK_INFER_WITNESS_LATESTOPS_H

#include "Infer/Witness/Assess.h"

namespace fjcheck {

/// The calls of pure virtual functions that may run on such an object.
std::vector<Judgement> findLateStops(Evidence &Has);

} // namespace fjcheck

#endif // FJCHECK_INFER_WITNESS_LATESTOPS_H
