//===- Signatures.h - The claims that users write ---------------*- C++ -*-===//

#ifndef FJCHECK_CONTRACTS_CHECK_SIGNATURES_H
#define FJCHECK_CONTRACTS_CHECK_SIGNATURES_H

#include "Contracts/Check/Claims.h"
#include "Contracts/Check/Explicit.h"

namespace fjcheck {

/// The signatures in \p P and in \p Contracts, with those that overriders
/// inherit, in groups numbered from 0. An ill-formed one goes to \p Faults.
std::vector<Claim> gatherSignatures(Program &P, Scope &Names,
                                    llvm::ArrayRef<Contract> Contracts,
                                    bool IsWholeProgram,
                                    std::vector<Breach> &Faults);

/// Appends \p Root, and a copy for each function that overrides its own.
void addWithOverriders(std::vector<Claim> &Claims, const Scope &Names,
                       Claim Root);

} // namespace fjcheck

#endif // FJCHECK_CONTRACTS_CHECK_SIGNATURES_H
