//===- LibraryReach.h - What a library can touch ----------------*- C++ -*-===//

#ifndef FJCHECK_LOWER_LIBRARY_LIBRARYREACH_H
#define FJCHECK_LOWER_LIBRARY_LIBRARYREACH_H

#include "Lower/Decls/Unit.h"

namespace fjcheck::lowering {

bool isInSystemHeader(const Unit &U, clang::SourceLocation Loc);
bool isInSystemHeader(const Unit &U, const clang::Decl *D);
Treatment treatmentOf(Unit &U, const FunctionDecl *Callee);

/// Whether a T can lead to an object or a function of the user's.
bool carriesUserCode(Unit &U, QualType T);

/// Whether nothing that we lower ever looks inside a \p Record.
bool isSealedLibraryClass(Unit &U, const CXXRecordDecl *Record);

/// Whether \p Loc is in a system header, or nowhere.
bool isInSystemHeader(const clang::SourceManager &Sources,
                      clang::SourceLocation Loc);

} // namespace fjcheck::lowering

#endif // FJCHECK_LOWER_LIBRARY_LIBRARYREACH_H
