//===- ContractCommand.h - fjcheck contract ---------------------*- C++ -*-===//

#ifndef FJCHECK_RUNNER_CONTRACTCOMMAND_H
#define FJCHECK_RUNNER_CONTRACTCOMMAND_H

#include "Contracts/Format/Contract.h"
#include "Runner/CommandLine.h"

namespace fjcheck {

/// Writes the contract of the inputs, or with --check prints whether a library
/// satisfies a client. Having written a contract counts as Accepted.
llvm::Expected<Agreement> runContractCommand(const CommandLine &Line,
                                             const Options &O);

} // namespace fjcheck

#endif // FJCHECK_RUNNER_CONTRACTCOMMAND_H
