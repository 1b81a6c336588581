//===- SuspectDowncast.cpp - fjcheck-suspect-downcast ---------------------===//

#include "Checks/Check.h"

using namespace llvm;

namespace fjcheck {

std::optional<Finding> checkSuspectDowncast(const Subject &S) {
  if (!S.isAt(Site::Kind::Downcast) || S.isUnsafe() || !S.J.Suspect)
    return std::nullopt;
  std::string Claim = S.quoted(S.J.Suspect->Class) + " object may be cast to " +
                      S.quoted(S.Where->To);
  Finding F = S.finding(Claim + "; " + S.J.Suspect->Reason);
  // The evidence changes with casts elsewhere.
  F.BaselineText = std::move(Claim);
  F.Notes = notesOf(S.P, S.J.Suspect->Path);
  return F;
}

} // namespace fjcheck
