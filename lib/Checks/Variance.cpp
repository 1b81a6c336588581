//===- Variance.cpp - fjcheck-variance ------------------------------------===//

#include "Checks/Check.h"

using namespace llvm;

namespace fjcheck {

std::optional<Finding> checkVariance(const Subject &S) {
  if (S.J.Kind == Judgement::BrokenVariance)
    return S.finding(S.J.Reason);
  // The conversion is wrong by its types, whatever gets there.
  if (!S.isAt(Site::Kind::Variance) || !S.isUnsafe())
    return std::nullopt;
  auto [Message, Why] = S.P.str(S.Where->Label).split('\n');
  Finding F = S.finding(Message.str());
  F.Notes.clear();
  if (!Why.empty())
    F.Notes.push_back(
        {S.Where->Origin ? Span(S.P, S.Where->Origin) : F.Where, Why.str()});
  return F;
}

} // namespace fjcheck
