//===- Contract.cpp - fjcheck-contract ------------------------------------===//

#include "Checks/Check.h"
#include "Contracts/Check/Explicit.h"

namespace fjcheck {

std::optional<Finding> checkContract(const Program &P, const Breach &B) {
  if (B.Kind != Site::Kind::Contract)
    return std::nullopt;
  return findingOf(P, B);
}

} // namespace fjcheck
