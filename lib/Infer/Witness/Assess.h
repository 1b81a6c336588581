//===- Assess.h - What one run says of each site ----------------*- C++ -*-===//

#ifndef FJCHECK_INFER_WITNESS_ASSESS_H
#define FJCHECK_INFER_WITNESS_ASSESS_H

#include "Infer/Executor/Executor.h"
#include "Infer/Program/Judgement.h"
#include "Infer/Witness/Trail.h"
#include "Infer/Witness/Vicinity.h"

namespace fjcheck {

using Judgements = llvm::MapVector<const Instr *, Judgement>;

/// What every search for a witness draws on.
struct Evidence {
  explicit Evidence(Facts &Known)
      : Known(Known), W(Known.W), Ways(Known), Near(Known) {}

  Facts &Known;
  World &W;
  Trails Ways;
  Vicinity Near;
};

/// What a run found out about a site, were its root an entry point.
struct Assessment {
  Judgement Found;
  /// The witness needs nothing of the callers but that they get here.
  bool IsCertain = false;
  /// The operand comes from the root's callers.
  bool NeedsCallers = false;
  /// An object under construction or destruction is at issue.
  bool IsAboutLifetime = false;
  /// Each doubtful operand is made by something that is not modelled.
  bool IsUnmodelled = false;
};

/// Assesses \p Arrivals, which are all those at one instruction in one context.
/// With \p HasOwnGuard, their guard is in the site's function and not a
/// caller's.
Assessment assess(const Executor &T, Evidence &Has,
                  llvm::ArrayRef<const Arrival *> Arrivals, bool HasOwnGuard);

/// Keeps the worse of the two in \p Into, and all that both admit and require.
void combine(Judgement &Into, const Judgement &Other);

} // namespace fjcheck

#endif // FJCHECK_INFER_WITNESS_ASSESS_H
