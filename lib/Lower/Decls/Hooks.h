//===- Hooks.h - The user's code, run at moments that no model names -*- C++
//-*-===//

#ifndef FJCHECK_LOWER_DECLS_HOOKS_H
#define FJCHECK_LOWER_DECLS_HOOKS_H

#include "Lower/Decls/Unit.h"

namespace fjcheck::lowering {

SelectorId selectorOf(Unit &U, Hook Which);

/// \p Write finds the object, a \p Receiver if that is given, in register 0.
void addToHook(Unit &U, Hook Which, ClassId Receiver, BodyWriter Write);

void addDestructorToHook(Unit &U, Hook Which, QualType T);
void addUnseenCodeToHook(Unit &U, Hook Which);

} // namespace fjcheck::lowering

#endif // FJCHECK_LOWER_DECLS_HOOKS_H
