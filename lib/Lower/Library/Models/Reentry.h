//===- Reentry.h - Containers changed by elements ---------------*- C++ -*-===//

#ifndef FJCHECK_LOWER_LIBRARY_MODELS_REENTRY_H
#define FJCHECK_LOWER_LIBRARY_MODELS_REENTRY_H

#include "Lower/Library/Models/Expansion.h"

namespace fjcheck::lowering {

/// Runs \p Expand, which expands a member of a container. That may run an
/// element's code, which may change the container in turn. The result is then
/// the library's affair, so the contents are forgotten.
Expanded guardReentry(Expansion &E, const LibraryType &Type,
                      llvm::function_ref<Expanded()> Expand);

/// Notes a change to \p Container, for any member of it that is running.
void noteChange(Emitter &Out, const LValue &Container);

} // namespace fjcheck::lowering

#endif // FJCHECK_LOWER_LIBRARY_MODELS_REENTRY_H
