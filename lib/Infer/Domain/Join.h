//===- Join.h - The union of two environments -------------------*- C++ -*-===//

#ifndef FJCHECK_INFER_DOMAIN_JOIN_H
#define FJCHECK_INFER_DOMAIN_JOIN_H

#include "Infer/Domain/Environment.h"

namespace fjcheck::typing {

struct Union {
  /// It includes both environments. Its facts are facts of both, so a chain of
  /// joins ends once the types stop growing.
  Environment Joined;
  /// The variables that could tell the two apart.
  unsigned Distinctions = 0;
  /// One of those also told which class some other variable has; which value.
  bool LosesClass = false, LosesValue = false;
};

Union join(Lattice &L, const Environment &A, const Environment &B);

/// \p E without what its registers do not lead to.
Environment compact(Lattice &L, const Environment &E);

} // namespace fjcheck::typing

#endif // FJCHECK_INFER_DOMAIN_JOIN_H
