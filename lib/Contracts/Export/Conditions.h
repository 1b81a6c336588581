//===- Conditions.h - The arguments that lead to a cast ---------*- C++ -*-===//

#ifndef FJCHECK_CONTRACTS_EXPORT_CONDITIONS_H
#define FJCHECK_CONTRACTS_EXPORT_CONDITIONS_H

#include "Infer/Program/CallGraph.h"
#include "Infer/Program/IntSet.h"
#include <map>

namespace fjcheck {

/// Finds the values of a function's integer parameters with which a call of it
/// may come to one cast. Like the other guesses, they are proved afterwards.
class CastConditions {
public:
  CastConditions(const Program &P, const CallGraph &Calls, FunctionId Holder,
                 SiteId Cast)
      : P(P), Calls(Calls), Holder(Holder), Cast(Cast),
        Reaching(Calls.reaching(Holder)) {}

  IntSet valuesOf(FunctionId F, unsigned Parameter);

private:
  const Program &P;
  const CallGraph &Calls;
  FunctionId Holder;
  SiteId Cast;
  llvm::BitVector Reaching;
  std::map<std::pair<FunctionId, unsigned>, IntSet> Known;
};

} // namespace fjcheck

#endif // FJCHECK_CONTRACTS_EXPORT_CONDITIONS_H
