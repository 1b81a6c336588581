//===- Classes.h - Classes and their members --------------------*- C++ -*-===//

#ifndef FJCHECK_LOWER_DECLS_CLASSES_H
#define FJCHECK_LOWER_DECLS_CLASSES_H

#include "Lower/Decls/Unit.h"

namespace fjcheck::lowering {

ClassId classOf(Unit &U, const CXXRecordDecl *Record);
FieldId fieldOf(Unit &U, const FieldDecl *Member);

/// The field that holds a base which a model does not hold as an object.
FieldId fieldOfBase(Unit &U, const CXXRecordDecl *Record, QualType Base);

SelectorId selectorOf(Unit &U, const CXXMethodDecl *Method);

/// The constructor that takes no arguments, if \p Record declares one.
const clang::CXXConstructorDecl *
declaredDefaultConstructor(const CXXRecordDecl *Record);

/// The instances of constructor templates that are used, and need no argument.
llvm::SmallVector<const clang::CXXConstructorDecl *, 1>
defaultConstructorInstances(const CXXRecordDecl *Record);

} // namespace fjcheck::lowering

#endif // FJCHECK_LOWER_DECLS_CLASSES_H
