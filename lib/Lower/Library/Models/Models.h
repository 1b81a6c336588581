//===- Models.h - Models of the standard library ----------------*- C++ -*-===//
//
// Lowering asks here first about every class and function that a system header
// declares. With no answer it falls back on Emitter::callLibrary.
//
//===----------------------------------------------------------------------===//

#ifndef FJCHECK_LOWER_LIBRARY_MODELS_MODELS_H
#define FJCHECK_LOWER_LIBRARY_MODELS_MODELS_H

#include "Lower/Body/CallInfo.h"
#include "Lower/Body/Emitter.h"

namespace fjcheck::lowering {

/// How to hold \p Record, which may be incomplete, if not as an object.
std::optional<TypeModel> modelType(Unit &U, const CXXRecordDecl *Record);

/// Expands a call, which may be of a constructor, and returns its result. If it
/// returns nothing the call is still to be made, and the model has given up
/// what it knew of the operands' insides.
std::optional<LValue> modelCall(Emitter &Out, const CallInfo &Call);

/// Makes the container \p Dest hold what \p From holds, running no user code.
void modelCopy(Emitter &Out, const LValue &Dest, const LValue &From);

/// Expands the destruction of \p Object, if it has a model.
bool modelDestroy(Emitter &Out, const LValue &Object);

} // namespace fjcheck::lowering

#endif // FJCHECK_LOWER_LIBRARY_MODELS_MODELS_H
