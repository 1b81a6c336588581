//===- Vicinity.h - The functions above and below each one ------*- C++ -*-===//

#ifndef FJCHECK_INFER_WITNESS_VICINITY_H
#define FJCHECK_INFER_WITNESS_VICINITY_H

#include "Infer/Typings/Facts.h"
#include "llvm/ADT/SetVector.h"

namespace fjcheck {

/// The call graph as a search sees it. What it tells of a function depends only
/// on the code near that function.
class Vicinity {
public:
  using Functions = llvm::SetVector<FunctionId>;
  /// A function and what it calls, nearest first.
  struct Closure {
    Functions Members;
    /// None is left out for the sake of size.
    bool IsWhole = true;
  };

  explicit Vicinity(Facts &Known)
      : Known(Known), W(Known.W), IsTyped(!W.Options.OnlyFaults) {}

  /// The typings know which of the functions that might be called are. When
  /// only faults are wanted, they are inferred only if this is asked for.
  void useTypings() { IsTyped = true; }
  Facts *typings() const { return IsTyped ? &Known : nullptr; }

  std::vector<FunctionId> callers(FunctionId F);
  bool isEntry(FunctionId F);
  /// \p Goals, and what leads to one by way of a few of the user's functions;
  /// nearest first.
  Functions above(llvm::ArrayRef<FunctionId> Goals);
  const Closure &below(FunctionId F);

private:
  llvm::ArrayRef<FunctionId> callees(FunctionId F);

  Facts &Known;
  World &W;
  bool IsTyped;
  std::vector<std::vector<FunctionId>> Callees;
  std::map<FunctionId, Closure> Closures;
};

} // namespace fjcheck

#endif // FJCHECK_INFER_WITNESS_VICINITY_H
