//===- Functions.h - The entity of each function ----------------*- C++ -*-===//

#ifndef FJCHECK_LOWER_DECLS_FUNCTIONS_H
#define FJCHECK_LOWER_DECLS_FUNCTIONS_H

#include "Lower/Decls/Unit.h"

namespace fjcheck::lowering {

FunctionId functionOf(Unit &U, const FunctionDecl *Callee,
                      Part Of = Part::Complete);
FunctionId specialOf(Unit &U, const CXXRecordDecl *Record, Special Which,
                     Part Of = Part::Complete);

/// The function that destroys the \p T that it is given.
FunctionId destroyerOf(Unit &U, QualType T);

void defineAlias(Unit &U, FunctionId Id, llvm::StringRef Target);

/// Whether a call of \p Callee is known not to throw.
bool isNoThrow(const FunctionDecl *Callee);

} // namespace fjcheck::lowering

#endif // FJCHECK_LOWER_DECLS_FUNCTIONS_H
