//===- AmbiguousDispatch.cpp - fjcheck-ambiguous-dispatch -----------------===//

#include "Checks/Check.h"

using namespace llvm;

namespace fjcheck {

std::optional<Finding> checkAmbiguousDispatch(const Subject &S) {
  if (S.J.Kind != Judgement::AmbiguousCase)
    return std::nullopt;
  return S.finding(S.J.Reason);
}

} // namespace fjcheck
