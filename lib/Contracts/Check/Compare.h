//===- Compare.h - Whether two contracts fit --------------------*- C++ -*-===//

#ifndef FJCHECK_CONTRACTS_CHECK_COMPARE_H
#define FJCHECK_CONTRACTS_CHECK_COMPARE_H

#include "Contracts/Check/Answer.h"

namespace fjcheck {

/// Whether \p Library gives \p Client all that it uses, and the other way
/// round.
ContractAnswer compareContracts(const Contract &Client,
                                const Contract &Library);

} // namespace fjcheck

#endif // FJCHECK_CONTRACTS_CHECK_COMPARE_H
