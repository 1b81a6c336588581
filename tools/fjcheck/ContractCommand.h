//===- ContractCommand.h - fjcheck contract ---------------------*- C++ -*-===//

#ifndef FJCHECK_FJCHECK_CONTRACTCOMMAND_H
#define FJCHECK_FJCHECK_CONTRACTCOMMAND_H

#include "CommandLine.h"
#include "Link/Contracts/Contract.h"

namespace fjcheck {

/// Writes the contract of the inputs, or with --check prints whether a library
/// satisfies a client. Having written a contract counts as Accepted.
llvm::Expected<Agreement> runContractCommand(const CommandLine &Line,
                                             const Options &O);

} // namespace fjcheck

#endif // FJCHECK_FJCHECK_CONTRACTCOMMAND_H
