//===- Helpers.h - Templates that may cast for their callers ----*- C++ -*-===//

#ifndef FJCHECK_LOWER_LIBRARY_HELPERS_H
#define FJCHECK_LOWER_LIBRARY_HELPERS_H

#include "Lower/Decls/Unit.h"

namespace fjcheck::lowering {

/// Whether \p Callee may turn out to be a cast helper, which lib/Transforms
/// decides. If so it is lowered with its sites, even from a system header.
bool mayBeHelper(Unit &U, const FunctionDecl *Callee);

/// Whether the code of \p D has a cast, or calls what may be a helper.
bool holdsSite(Unit &U, const clang::Decl *D);

} // namespace fjcheck::lowering

#endif // FJCHECK_LOWER_LIBRARY_HELPERS_H
