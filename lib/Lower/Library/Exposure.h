//===- Exposure.h - What library code that is not lowered leads to -*- C++
//-*-===//

#ifndef FJCHECK_LOWER_LIBRARY_EXPOSURE_H
#define FJCHECK_LOWER_LIBRARY_EXPOSURE_H

#include "Lower/Decls/Unit.h"

namespace fjcheck::lowering {

/// Flags each user function that \p Code can reach through library code.
void exposeCallees(Unit &U, const Stmt *Code);

void exposeCallees(Unit &U, const FunctionDecl *Callee);
void exposeDestructor(Unit &U, QualType T);

} // namespace fjcheck::lowering

#endif // FJCHECK_LOWER_LIBRARY_EXPOSURE_H
