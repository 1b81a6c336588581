//===- Exceptions.h - throw, try and catch ----------------------*- C++ -*-===//

#ifndef FJCHECK_LOWER_BODY_EXCEPTIONS_H
#define FJCHECK_LOWER_BODY_EXCEPTIONS_H

#include "Lower/Body/Emitter.h"

namespace fjcheck::lowering {

void emitTry(Emitter &Out, const clang::CXXTryStmt *S, Action Body,
             bool Rethrows = false);
void emitThrow(Emitter &Out, const clang::CXXThrowExpr *E);

} // namespace fjcheck::lowering

#endif // FJCHECK_LOWER_BODY_EXCEPTIONS_H
