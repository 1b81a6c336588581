//===- NeverReturns.cpp - fjcheck-never-returns ---------------------------===//

#include "Checks/Check.h"

using namespace llvm;

namespace fjcheck {

std::optional<Finding> checkNeverReturns(const Subject &S) {
  if (S.J.Kind != Judgement::NeverReturns)
    return std::nullopt;
  return S.finding(S.J.Reason);
}

} // namespace fjcheck
