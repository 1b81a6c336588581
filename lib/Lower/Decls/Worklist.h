//===- Worklist.h - What is lowered, and when -------------------*- C++ -*-===//

#ifndef FJCHECK_LOWER_DECLS_WORKLIST_H
#define FJCHECK_LOWER_DECLS_WORKLIST_H

#include "Lower/Decls/Unit.h"

namespace fjcheck::lowering {

/// Lowers a function, class or global variable that the user wrote.
void lowerDecl(Unit &U, const clang::Decl *D);

/// Does all the queued work.
void finishUnit(Unit &U);

/// Notes that code sends the virtual function \p D, or uses a member of class
/// \p D.
void noteNeeded(Unit &U, const clang::Decl *D);

void whenNeeded(Unit &U, const clang::Decl *D, std::function<void()> Work);

} // namespace fjcheck::lowering

#endif // FJCHECK_LOWER_DECLS_WORKLIST_H
