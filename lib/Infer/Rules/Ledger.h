//===- Ledger.h - What the rules ask of the typings -------------*- C++ -*-===//

#ifndef FJCHECK_INFER_RULES_LEDGER_H
#define FJCHECK_INFER_RULES_LEDGER_H

#include "Infer/Rules/Typings.h"

namespace fjcheck::typing {

/// The rules change no typing: they say what the typings must allow. Inference
/// widens them until they do, and the checker rejects them if they do not.
class Ledger {
public:
  /// The outcome of the current rule depends on whether \p C is exposed, and on
  /// what \p Owners have there.
  virtual void reads(Column C, TargetsId Owners) {}
  /// It depends on the stages of \p Objects that are in view.
  virtual void views(TargetsId Objects) {}
  /// A value has no type, as nothing that is stored or passed gives it one.
  /// Whether to go on with its declared type; if not, the path ends for now.
  virtual bool goesOnWithoutValue() { return true; }

  virtual void stores(Column C, TargetId Owner, Type Value) = 0;
  virtual void exposes(Column C) = 0;
  /// \p Stages are in view of the callee, besides those of this function.
  virtual void calls(FunctionId Callee, llvm::ArrayRef<Variable> Arguments,
                     TargetsId Stages) = 0;
  /// The same for a library's code, or else for any.
  virtual void callsUnseen(bool IsLibrary, TargetsId Stages) = 0;
  /// \p Stages come into view for the rest of this function.
  virtual void shows(TargetsId Stages) = 0;
  virtual void keeps(uint32_t Parameters) = 0;
  virtual void returns(Environment Arrow) = 0;
  /// Whether this function's typing leaves the store, or the cast, to callers.
  virtual bool defers(Write Store) = 0;
  virtual bool defers(Hazard Cast) = 0;
  /// Whether it wants to be asked that even of a store that is allowed as it
  /// is.
  virtual bool wantsEveryWrite() const { return true; }

  /// \p Operand gets to the site of \p Cast in this very function.
  virtual void arrives(const Instr &Cast, const Variable &Operand) {}
  /// \p Operand may fail at \p Site, in this function or below its instruction
  /// \p At.
  virtual void fails(Place Site, const Instr *At, const Variable &Operand) = 0;

protected:
  ~Ledger() = default;
};

} // namespace fjcheck::typing

#endif // FJCHECK_INFER_RULES_LEDGER_H
