//===- Explicit.h - Inference with signatures and contracts -----*- C++ -*-===//

#ifndef FJCHECK_CONTRACTS_CHECK_EXPLICIT_H
#define FJCHECK_CONTRACTS_CHECK_EXPLICIT_H

#include "Contracts/Format/Contract.h"
#include "Infer/Program/Judgement.h"
#include "Infer/Program/Options.h"

namespace fjcheck {

/// A signature or a contract that is broken, or a signature that is ill formed.
struct Breach {
  /// Signature or Contract.
  Site::Kind Kind = Site::Kind::Signature;
  Location Loc;
  std::string Message;
  std::vector<Step> Notes;
  /// It is mended by a `+` at Loc.End.
  bool NeedsPlus = false;
};

/// How a client fares against one library.
struct ContractAnswer {
  std::string Path;
  Agreement Result = Agreement::Accepted;
  /// Why it is not accepted.
  std::vector<std::string> Reasons;

  void note(Agreement Found, const llvm::Twine &Reason);
};

struct ExplicitInference : Inference {
  std::vector<Breach> Breaches;
  /// One for each contract that has more than signatures.
  std::vector<ContractAnswer> Answers;
};

/// Like `infer`, but with the signatures in \p P and \p Contracts, for which it
/// adds code to \p P. A verdict lists what it takes on trust.
ExplicitInference inferExplicit(Program &P, llvm::ArrayRef<Contract> Contracts,
                                const InferOptions &Options);

/// Whether \p Library gives \p Client all that it uses, and the other way
/// round.
ContractAnswer compareContracts(const Contract &Client,
                                const Contract &Library);

} // namespace fjcheck

#endif // FJCHECK_CONTRACTS_CHECK_EXPLICIT_H
