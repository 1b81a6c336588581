//===- Signature.cpp - fjcheck-signature ----------------------------------===//

#include "Checks/Check.h"
#include "Contracts/Check/Explicit.h"

namespace fjcheck {

std::optional<Finding> checkSignature(const Program &P, const Breach &B) {
  if (B.Kind != Site::Kind::Signature)
    return std::nullopt;
  Finding F = findingOf(P, B);
  if (B.NeedsPlus) {
    F.Fix = {F.Where, "+"};
    F.Fix.Where.Caret = F.Fix.Where.Begin = F.Where.End;
  }
  return F;
}

} // namespace fjcheck
