//===- Statements.h - Statements --------------------------------*- C++ -*-===//

#ifndef FJCHECK_LOWER_BODY_STATEMENTS_H
#define FJCHECK_LOWER_BODY_STATEMENTS_H

#include "Lower/Body/Emitter.h"

namespace fjcheck::lowering {

void emitStmt(Emitter &Out, const Stmt *S);
void emitBounds(Emitter &Out, QualType T);
void forgetLocals(Emitter &Out);

} // namespace fjcheck::lowering

#endif // FJCHECK_LOWER_BODY_STATEMENTS_H
