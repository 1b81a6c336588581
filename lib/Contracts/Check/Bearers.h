//===- Bearers.h - What a type variable stands for --------------*- C++ -*-===//

#ifndef FJCHECK_CONTRACTS_CHECK_BEARERS_H
#define FJCHECK_CONTRACTS_CHECK_BEARERS_H

#include "Contracts/Check/Scope.h"

namespace fjcheck {

/// A value that a call supplies, and whose class Variable stands for: an
/// argument, what some fields lead to from one, or the result of a callback.
struct Bearer {
  TypeRef Variable = nullptr;
  unsigned Parameter = 0;
  llvm::SmallVector<FieldId, 1> Path;
  /// The argument's type, if it is a callback.
  TypeRef Callback = nullptr;
  /// The class that the value is known to have.
  ClassId Bound;
  friend bool operator==(const Bearer &, const Bearer &) = default;
};

/// Those in the parameters of \p Arrows, a type of \p F. The results of
/// callbacks come last.
llvm::SmallVector<Bearer> bearersIn(const Scope &Names, const Function &F,
                                    TypeRef Arrows);

} // namespace fjcheck

#endif // FJCHECK_CONTRACTS_CHECK_BEARERS_H
