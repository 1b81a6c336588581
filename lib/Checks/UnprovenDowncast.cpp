//===- UnprovenDowncast.cpp - fjcheck-unproven-downcast -------------------===//

#include "Checks/Check.h"

using namespace llvm;

namespace fjcheck {

std::optional<Finding> checkUnprovenDowncast(const Subject &S) {
  if (!S.isAt(Site::Kind::Downcast) || S.isUnsafe() ||
      S.J.Result == Verdict::Safe)
    return std::nullopt;
  return S.finding("cast to " + S.quoted(S.Where->To) +
                   " is not proved safe (" + verdictName(S.J.Result).str() +
                   "): " + S.J.Reason);
}

} // namespace fjcheck
