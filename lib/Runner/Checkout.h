//===- Checkout.h - Where a project lies on this machine --------*- C++ -*-===//

#ifndef FJCHECK_RUNNER_CHECKOUT_H
#define FJCHECK_RUNNER_CHECKOUT_H

#include "llvm/ADT/SmallVector.h"
#include "llvm/ADT/StringRef.h"
#include <string>

namespace fjcheck {

struct Commands;

/// The few folders, called roots, that a project's paths start with. The cache
/// holds a mark in place of each, so that it serves any copy of the project.
class Checkout {
public:
  Checkout() = default;
  explicit Checkout(const Commands &Inputs);

  /// \p Text with a mark for each root that starts a path in it.
  std::string portable(llvm::StringRef Text) const;
  /// The inverse.
  std::string local(llvm::StringRef Text) const;
  /// The roots that start a path in \p Text, joined.
  std::string rootsIn(llvm::StringRef Text) const;

private:
  /// The tops of the build, the project and its repository, and what holds all.
  /// One that is empty is not used.
  llvm::SmallVector<std::string, 4> Roots;
};

} // namespace fjcheck

#endif // FJCHECK_RUNNER_CHECKOUT_H
