//===- Expressions.h - Names, literals and temporaries ----------*- C++ -*-===//

#ifndef FJCHECK_LOWER_BODY_EXPRESSIONS_H
#define FJCHECK_LOWER_BODY_EXPRESSIONS_H

#include "Lower/Body/Emitter.h"

namespace fjcheck::lowering {

LValue emitExpr(Emitter &Out, const Expr *E);
RegId emitValue(Emitter &Out, const Expr *E);
void emitDiscarded(Emitter &Out, const Expr *E);
LValue unknownResult(Emitter &Out, QualType T, bool IsReference,
                     const char *Reason);
LValue dispatchExpr(Emitter &Out, const Expr *E);
LValue emitStmtExpr(Emitter &Out, const clang::StmtExpr *E,
                    const std::optional<LValue> &Dest);
LValue emitUnsupported(Emitter &Out, const Expr *E, const char *Reason);
LValue integerValue(Emitter &Out, const llvm::APSInt &Value, QualType T);
/// The value of `typeid(T)`.
RegId typeIdOf(Emitter &Out, QualType T);
void bindOpaqueValue(Emitter &Out, const clang::OpaqueValueExpr *E);
LValue emitObject(Emitter &Out, const Expr *E, bool IsArrow);

} // namespace fjcheck::lowering

#endif // FJCHECK_LOWER_BODY_EXPRESSIONS_H
