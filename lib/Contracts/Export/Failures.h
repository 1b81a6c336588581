//===- Failures.h - The ways in which casts may fail ------------*- C++ -*-===//
//
// Each way becomes a `requires` clause if a type can rule it out. Otherwise the
// functions that lead to it are `residual`.
//
//===----------------------------------------------------------------------===//

#ifndef FJCHECK_CONTRACTS_EXPORT_FAILURES_H
#define FJCHECK_CONTRACTS_EXPORT_FAILURES_H

#include "Contracts/Check/Draft.h"
#include "Contracts/Export/Library.h"
#include "Contracts/Export/Requirements.h"

namespace fjcheck {

class FailureClauses {
public:
  /// Adds the clauses for the casts that \p Library does not prove.
  FailureClauses(Draft &Out, const JudgedLibrary &Library);

  /// Adds \p Line, a `requires` clause, to the entry of \p F.
  void require(FunctionId F, Clause Line);
  /// Makes all that may call \p Holder residual.
  void markCallers(FunctionId Holder, Location Cast, llvm::StringRef Reason);

  /// Whether the clauses cover each way in which the cast of \p J may fail in
  /// \p Wider, which is the library with more code.
  bool cover(TypedProgram &Wider, const Judgement &J) const;

private:
  void gatherRequirements(const Judgement &J);
  void markUnruled(const Judgement &J);
  bool isCalledIndirectly(FunctionId F) const;
  bool isCheckedCall(const typing::Failure &Fails) const;
  bool isRuledOut(TypedProgram &Typed, const typing::Failure &Fails) const;
  void markResidual(FunctionId F, Location Cast, llvm::StringRef Reason);
  FunctionId holderOf(const typing::Failure &Fails) const {
    return Library.Imposed.subjectOf(Fails.At.Function);
  }

  Draft &Out;
  Scope &Names;
  const JudgedLibrary &Library;
  TypedProgram &Seen;
  std::map<FunctionId, Requirements> Required;
  /// The functions that are residual with all their callers.
  llvm::DenseSet<FunctionId> Abandoned;
  /// Those that are residual when a client calls them.
  llvm::DenseSet<FunctionId> Residual;
};

/// The places at which the cast of \p J may fail in \p Typed, which is the
/// program of \p J or a copy of it.
llvm::ArrayRef<typing::Failure> failuresOf(TypedProgram &Typed,
                                           const Judgement &J);

} // namespace fjcheck

#endif // FJCHECK_CONTRACTS_EXPORT_FAILURES_H
