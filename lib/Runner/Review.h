//===- Review.h - The part of the results that is asked for -----*- C++ -*-===//

#ifndef FJCHECK_RUNNER_REVIEW_H
#define FJCHECK_RUNNER_REVIEW_H

#include "Checks/Results.h"
#include "Driver/Options.h"
#include "Runner/Change.h"
#include "Runner/LineFilter.h"

namespace fjcheck {

/// What --only, --line-filter and --diff let through. A finding is about the
/// places of its notes as well as its own, since the fault may be at any.
class Review {
public:
  static llvm::Expected<Review> of(const Options &O);

  /// Whether anything may be left out.
  bool isPartial() const { return Only || !Lines.empty() || Diff; }
  /// Keeps the casts that each of the options lets through, and marks the other
  /// findings for `publish` to drop. \p Former are the results
  /// from before the change, if they can be had.
  void narrow(Results &R, const std::optional<Results> &Former) const;

  std::optional<Change> Diff;

private:
  std::optional<PathSet> Only;
  LineFilter Lines;
};

} // namespace fjcheck

#endif // FJCHECK_RUNNER_REVIEW_H
