//===- IncompleteDispatch.cpp - fjcheck-incomplete-dispatch ---------------===//

#include "Checks/Check.h"

using namespace llvm;

namespace fjcheck {

std::optional<Finding> checkIncompleteDispatch(const Subject &S) {
  if (!S.isAt(Site::Kind::Dispatch) || !S.isUnsafe())
    return std::nullopt;
  return S.finding(S.J.Reason);
}

} // namespace fjcheck
