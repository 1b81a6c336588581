//===- Operations.h - Arithmetic and comparison on types --------*- C++ -*-===//

#ifndef FJCHECK_INFER_RULES_OPERATIONS_H
#define FJCHECK_INFER_RULES_OPERATIONS_H

#include "Infer/Rules/Context.h"

namespace fjcheck::typing {

/// What the Ref of a Binary fact holds.
struct Operation {
  BinaryOp Op;
  ValueType Result;

  uint32_t pack() const;
  static Operation unpack(uint32_t Ref);
};

/// The Ref of a Content fact, and back.
uint32_t pack(ValueType Type);
ValueType unpack(uint32_t Ref);

inline bool isEquality(BinaryOp Op) {
  return Op == BinaryOp::Eq || Op == BinaryOp::Ne;
}

/// Whether the values of \p T are integers, and few enough to try each.
bool hasFewValues(const Lattice &L, Type T);

/// The type of `A op B`. Unless \p IsExact, sums and products have their
/// declared type, so that a counter's type does not grow turn by turn.
Type resultOf(Context &C, Operation Of, Type A, Type B, bool IsExact);

/// The type of \p V with its sums and products worked out, as far as \p MayUse
/// accepts the variables that they start from.
Type workOut(Context &C, const Environment &E, VarId V,
             llvm::function_ref<bool(VarId)> MayUse, unsigned Depth = 6);

/// What the left operand, or else the right, must be to give \p Result.
Type operandOf(Context &C, Operation Of, Type Own, Type Other, bool IsLeft,
               Type Result);

} // namespace fjcheck::typing

#endif // FJCHECK_INFER_RULES_OPERATIONS_H
