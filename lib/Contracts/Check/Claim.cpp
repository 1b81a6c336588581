//===- Claim.cpp - A type that an entity is said to have ------------------===//

#include "Contracts/Check/Claim.h"
#include "Support/Wording.h"

using namespace llvm;

namespace fjcheck {

std::string Claim::subject(const Program &P) const {
  return Field ? inQuotes(P.name(Field)) : inQuotes(P.qualifiedName(Function));
}

unsigned firstFreeGroup(ArrayRef<Claim> All) {
  unsigned Free = 0;
  for (const Claim &C : All)
    Free = std::max(Free, C.Group + 1);
  return Free;
}

void addWithOverriders(std::vector<Claim> &All, const Scope &Names,
                       const Claim &Root) {
  for (FunctionId F : Names.overridersOf(Root.Function)) {
    Claim &Copy = All.emplace_back(Root);
    Copy.Function = F;
    Copy.IsInherited = F != Root.Function;
  }
}

} // namespace fjcheck
