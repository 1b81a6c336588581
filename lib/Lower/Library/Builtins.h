//===- Builtins.h - The functions of C that are lowered exactly -*- C++ -*-===//

#ifndef FJCHECK_LOWER_LIBRARY_BUILTINS_H
#define FJCHECK_LOWER_LIBRARY_BUILTINS_H

#include "Lower/Body/Emitter.h"

namespace fjcheck::lowering {

/// Clobbers the owner of the member that argument \p Index of \p Call points
/// to, which is \p Pointer, if the size given may exceed the member's.
bool clobberOverrun(Emitter &Out, const clang::CallExpr *Call, unsigned Index,
                    RegId Pointer);

RegId isConstantEvaluated(Emitter &Out, ValueType Type);
std::optional<LValue> emitBuiltin(Emitter &Out, const clang::CallExpr *E);

bool isSizeOf(clang::ASTContext &Context, const Expr *Size, QualType T);

} // namespace fjcheck::lowering

#endif // FJCHECK_LOWER_LIBRARY_BUILTINS_H
