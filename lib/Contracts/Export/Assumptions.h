//===- Assumptions.h - What is asked of other code --------------*- C++ -*-===//
//
// A typing has no arrow for a function whose body is not seen, be it imported
// or a callback. So what the casts need of one is assumed, and the program is
// typed under that assumption.
//
//===----------------------------------------------------------------------===//

#ifndef FJCHECK_CONTRACTS_EXPORT_ASSUMPTIONS_H
#define FJCHECK_CONTRACTS_EXPORT_ASSUMPTIONS_H

#include "Contracts/Check/Claim.h"
#include "Infer/Program/Judgement.h"

namespace fjcheck {

struct Assumption {
  FunctionId Function;
  TypeRef Arrow = nullptr;
  /// It is about a callback that Function takes, and not about its result.
  bool IsOfCallback = false;
  Location Cast;
};

/// What \p F needs of the callbacks among its parameters, and gives them.
std::vector<Assumption> assumeOfCallbacks(Scope &Names, FunctionId F);

/// What the cast of \p J, in \p Holder, needs of other code's results.
std::vector<Assumption> assumeOfResults(Scope &Names, const Function &Holder,
                                        const Judgement &J);

/// Drops repeats, and those that contradict each other.
void reconcile(Scope &Names, std::vector<Assumption> &All);

/// Appends one claim for all that is assumed of each function.
void addClaims(Scope &Names, llvm::ArrayRef<Assumption> All,
               std::vector<Claim> &Claims);

} // namespace fjcheck

#endif // FJCHECK_CONTRACTS_EXPORT_ASSUMPTIONS_H
