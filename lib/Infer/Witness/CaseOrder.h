//===- CaseOrder.h - Cases whose order decides too much ---------*- C++ -*-===//

#ifndef FJCHECK_INFER_WITNESS_CASEORDER_H
#define FJCHECK_INFER_WITNESS_CASEORDER_H

#include "Infer/Program/Judgement.h"
#include "Infer/Program/World.h"

namespace fjcheck {

/// In each chain of `dynamic_cast` cases: a case that an earlier, wider one
/// hides, and a class that fits two unrelated cases.
std::vector<Judgement> findAmbiguousCases(World &W);

} // namespace fjcheck

#endif // FJCHECK_INFER_WITNESS_CASEORDER_H
