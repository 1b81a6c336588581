//===- Operators.h - Built-in operators -------------------------*- C++ -*-===//

#ifndef FJCHECK_LOWER_BODY_OPERATORS_H
#define FJCHECK_LOWER_BODY_OPERATORS_H

#include "Lower/Body/Emitter.h"

namespace fjcheck::lowering {

void branchOn(Emitter &Out, const Expr *Condition, BlockId IfTrue,
              BlockId IfFalse);
LValue emitUnary(Emitter &Out, const clang::UnaryOperator *E);
LValue emitBinary(Emitter &Out, const clang::BinaryOperator *E);
LValue emitCompoundAssign(Emitter &Out, const clang::CompoundAssignOperator *E);
LValue emitConditional(Emitter &Out,
                       const clang::AbstractConditionalOperator *E,
                       bool AsValue);
void emitArms(Emitter &Out, const clang::AbstractConditionalOperator *E,
              llvm::function_ref<void(const Expr *)> EmitArm);
RegId compareValues(Emitter &Out, clang::BinaryOperatorKind Op, RegId A,
                    RegId B, QualType T);

} // namespace fjcheck::lowering

#endif // FJCHECK_LOWER_BODY_OPERATORS_H
