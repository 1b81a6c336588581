//===- Names.h - Keys, names, linkage and signatures ------------*- C++ -*-===//

#ifndef FJCHECK_LOWER_DECLS_NAMES_H
#define FJCHECK_LOWER_DECLS_NAMES_H

#include "Lower/Decls/Unit.h"

namespace fjcheck::lowering {

std::string mangle(Unit &U, QualType T);
void describeEntity(Unit &U, Entity &E, const clang::NamedDecl *D);
Signature signatureOf(Unit &U, const clang::Decl *D);
std::string mangle(Unit &U, const clang::NamedDecl *D,
                   Part Of = Part::Complete);

/// The linkage of what is made for a type.
Linkage linkageOf(QualType For);

/// What \p D is an alias of in this unit, or else \p D.
const clang::ValueDecl *aliasedDecl(Unit &U, const clang::ValueDecl *D);
template <typename T> const T *aliased(Unit &U, const T *D) {
  return llvm::cast<T>(aliasedDecl(U, D));
}

} // namespace fjcheck::lowering

#endif // FJCHECK_LOWER_DECLS_NAMES_H
