//===- Calls.h - Calls ------------------------------------------*- C++ -*-===//

#ifndef FJCHECK_LOWER_BODY_CALLS_H
#define FJCHECK_LOWER_BODY_CALLS_H

#include "Lower/Body/CallInfo.h"
#include "Lower/Body/Emitter.h"

namespace fjcheck::lowering {

/// Calls Call.Callee, or expands its model.
LValue callFunction(Emitter &Out, const CallInfo &Call);

/// Calls the function or member function that \p Target points to.
LValue callThrough(Emitter &Out, RegId Target,
                   const clang::FunctionProtoType *Type, const CallInfo &Call);

/// Perhaps runs what any unit adds to \p Which, on \p Object if there is one.
void runHook(Emitter &Out, Hook Which, RegId Object = {});

LValue emitCall(Emitter &Out, const clang::CallExpr *E,
                const std::optional<LValue> &Dest);
LValue emitArgument(Emitter &Out, const Expr *E);
LValue transfer(Emitter &Out, Opcode Op, AnyId Ref, RegId Target,
                const clang::FunctionProtoType *Type, const CallInfo &Call);

} // namespace fjcheck::lowering

#endif // FJCHECK_LOWER_BODY_CALLS_H
