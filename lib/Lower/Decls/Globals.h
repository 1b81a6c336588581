//===- Globals.h - Global variables and their initialisers ------*- C++ -*-===//

#ifndef FJCHECK_LOWER_DECLS_GLOBALS_H
#define FJCHECK_LOWER_DECLS_GLOBALS_H

#include "Lower/Decls/Unit.h"

namespace fjcheck::lowering {

FieldId globalOf(Unit &U, const VarDecl *Var);

/// The flag that tells whether a static local has been initialised.
FieldId guardOf(Unit &U, const VarDecl *Var);

/// Whether the constant initialisation of \p Var is all that it gets.
bool isStaticallyInitialized(const VarDecl *Var);

} // namespace fjcheck::lowering

#endif // FJCHECK_LOWER_DECLS_GLOBALS_H
