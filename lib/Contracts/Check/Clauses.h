//===- Clauses.h - The claims that contracts make ---------------*- C++ -*-===//

#ifndef FJCHECK_CONTRACTS_CHECK_CLAUSES_H
#define FJCHECK_CONTRACTS_CHECK_CLAUSES_H

#include "Contracts/Check/Answer.h"
#include "Contracts/Check/Claim.h"

namespace fjcheck {

/// Appends what \p Library says of the functions of \p P, all in \p Group. What
/// no claim can say goes to \p Answer.
void gatherClauses(Program &P, Scope &Names, const Contract &Library,
                   unsigned Group, std::vector<Claim> &All,
                   ContractAnswer &Answer);

} // namespace fjcheck

#endif // FJCHECK_CONTRACTS_CHECK_CLAUSES_H
