//===- Explicit.h - Inference with signatures and contracts -----*- C++ -*-===//

#ifndef FJCHECK_CONTRACTS_CHECK_EXPLICIT_H
#define FJCHECK_CONTRACTS_CHECK_EXPLICIT_H

#include "Contracts/Check/Answer.h"
#include "Contracts/Check/Breach.h"
#include "Infer/Program/Options.h"
#include <memory>

namespace fjcheck {

struct TypedProgram;

struct ExplicitInference : Inference {
  /// Those of the closed world, from which the judgements come.
  std::shared_ptr<TypedProgram> Typings;
  std::vector<Breach> Breaches;
  /// One for each contract that has more than signatures.
  std::vector<ContractAnswer> Answers;
};

/// Like `infer`, but with the signatures in \p P and \p Contracts, for which it
/// adds code to \p P. A verdict lists what it takes on trust.
ExplicitInference inferExplicit(Program &P, llvm::ArrayRef<Contract> Contracts,
                                const InferOptions &Options);

} // namespace fjcheck

#endif // FJCHECK_CONTRACTS_CHECK_EXPLICIT_H
