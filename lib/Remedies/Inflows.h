//===- Inflows.h - Where a register's values come from ----------*- C++ -*-===//

#ifndef FJCHECK_REMEDIES_INFLOWS_H
#define FJCHECK_REMEDIES_INFLOWS_H

#include "Infer/Typings/TypedProgram.h"

namespace fjcheck {

/// A register of some function.
using Local = std::pair<FunctionId, RegId>;

/// Each answers for one step backwards, whatever the path or the caller.
class Inflows {
public:
  explicit Inflows(TypedProgram &Typed) : Typed(Typed) {}

  llvm::ArrayRef<const Instr *> setters(Local R);
  /// What the seen calls pass for \p R, if it is a parameter.
  llvm::ArrayRef<Local> arguments(Local R);
  llvm::SmallVector<Local> results(FunctionId F) const;
  auto stores(FieldId F) const {
    return llvm::concat<const Place>(Typed.U[F].Stores,
                                     Typed.U[F].StoresToThis);
  }
  static Local storedBy(Place Store) {
    return {Store.Function, Store.At->Args.back()};
  }
  llvm::SmallVector<FunctionId, 4> callees(const Instr &Call) const {
    return Typed.W.Calls.targets(Typed.W.Calls.node(Call));
  }

private:
  TypedProgram &Typed;
  std::map<FunctionId, std::vector<llvm::TinyPtrVector<const Instr *>>> Setters;
  std::map<Local, std::vector<Local>> Arguments;
};

} // namespace fjcheck

#endif // FJCHECK_REMEDIES_INFLOWS_H
