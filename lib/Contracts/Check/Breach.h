//===- Breach.h - A broken signature or contract ----------------*- C++ -*-===//

#ifndef FJCHECK_CONTRACTS_CHECK_BREACH_H
#define FJCHECK_CONTRACTS_CHECK_BREACH_H

#include "Infer/Program/Judgement.h"

namespace fjcheck {

class Scope;
struct Obligation;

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

/// \p J is Unsafe, and is about the site of \p O.
Breach breachOf(Scope &Names, const Judgement &J, const Obligation &O);

} // namespace fjcheck

#endif // FJCHECK_CONTRACTS_CHECK_BREACH_H
