//===- Signatures.h - The claims that users write ---------------*- C++ -*-===//

#ifndef FJCHECK_CONTRACTS_CHECK_SIGNATURES_H
#define FJCHECK_CONTRACTS_CHECK_SIGNATURES_H

#include "Contracts/Check/Breach.h"
#include "Contracts/Check/Claim.h"

namespace fjcheck {

/// The signatures in \p P and in \p Contracts, with those that overriders
/// inherit, in groups numbered from 0. An ill-formed one goes to \p Faults.
/// Each is left as the Declared type of its entity.
std::vector<Claim> gatherSignatures(Program &P, Scope &Names,
                                    llvm::ArrayRef<Contract> Contracts,
                                    bool IsWholeProgram,
                                    std::vector<Breach> &Faults);

} // namespace fjcheck

#endif // FJCHECK_CONTRACTS_CHECK_SIGNATURES_H
