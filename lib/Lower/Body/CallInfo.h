//===- CallInfo.h - A call whose operands have been evaluated ---*- C++ -*-===//

#ifndef FJCHECK_LOWER_BODY_CALLINFO_H
#define FJCHECK_LOWER_BODY_CALLINFO_H

#include "Lower/Body/LValue.h"

namespace fjcheck::lowering {

struct CallInfo {
  const FunctionDecl *Callee = nullptr;
  const Expr *Source = nullptr; ///< Absent for an implicit call.
  /// The object of a method, or the storage of a constructor.
  std::optional<LValue> This;
  /// A scalar passed by value is a Value, which the callee owns. An aggregate
  /// passed by value is a temporary, which the caller destroys.
  llvm::SmallVector<LValue, 4> Args;
  /// The storage in which to build a result that is an aggregate.
  std::optional<LValue> Result;
  Part Of = Part::Complete;
  bool Virtual = false;
};

} // namespace fjcheck::lowering

#endif // FJCHECK_LOWER_BODY_CALLINFO_H
