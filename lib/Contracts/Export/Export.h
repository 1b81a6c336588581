//===- Export.h - The contract that a program offers ------------*- C++ -*-===//

#ifndef FJCHECK_CONTRACTS_EXPORT_EXPORT_H
#define FJCHECK_CONTRACTS_EXPORT_EXPORT_H

#include "Contracts/Format/Contract.h"
#include "Core/Program.h"
#include "Infer/Program/Options.h"

namespace fjcheck {

/// What \p P provides and requires. It is judged in an open world. Fails only
/// if the checker rejects the typings.
llvm::Expected<Contract> inferContract(const Program &P, InferOptions Options);

} // namespace fjcheck

#endif // FJCHECK_CONTRACTS_EXPORT_EXPORT_H
