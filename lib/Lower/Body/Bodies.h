//===- Bodies.h - The start and the end of each kind of body ----*- C++ -*-===//

#ifndef FJCHECK_LOWER_BODY_BODIES_H
#define FJCHECK_LOWER_BODY_BODIES_H

#include "Lower/Body/Emitter.h"

namespace fjcheck::lowering {

void emitFunction(Emitter &Out, const FunctionDecl *Definition, Part Of);
void emitSpecial(Emitter &Out, const CXXRecordDecl *Record, Special Which,
                 Part Of);
void emitConstantInit(Emitter &Out, const VarDecl *Var);
void emitDynamicInit(Emitter &Out, const VarDecl *Var);
void become(Emitter &Out, const LValue &Object);

} // namespace fjcheck::lowering

#endif // FJCHECK_LOWER_BODY_BODIES_H
