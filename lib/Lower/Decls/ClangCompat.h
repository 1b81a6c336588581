//===- ClangCompat.h - What differs between versions of Clang ---*- C++ -*-===//

#ifndef FJCHECK_LOWER_DECLS_CLANGCOMPAT_H
#define FJCHECK_LOWER_DECLS_CLANGCOMPAT_H

#include "clang/AST/ASTContext.h"
#include "clang/AST/DeclCXX.h"
#include "clang/AST/Expr.h"
#include "clang/Basic/Version.h"

namespace fjcheck::lowering {

inline clang::QualType typeOf(const clang::CXXRecordDecl *Record) {
#if CLANG_VERSION_MAJOR >= 22
  return Record->getASTContext().getCanonicalTagType(Record);
#else
  return Record->getASTContext().getRecordType(Record);
#endif
}

inline unsigned bitWidth(const clang::FieldDecl *Member) {
#if CLANG_VERSION_MAJOR >= 22
  return Member->getBitWidthValue();
#else
  return Member->getBitWidthValue(Member->getASTContext());
#endif
}

} // namespace fjcheck::lowering

#endif // FJCHECK_LOWER_DECLS_CLANGCOMPAT_H
