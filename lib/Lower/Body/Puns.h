//===- Puns.h - Union members read as each other ----------------*- C++ -*-===//

#ifndef FJCHECK_LOWER_BODY_PUNS_H
#define FJCHECK_LOWER_BODY_PUNS_H

#include "clang/AST/Decl.h"

namespace fjcheck::lowering {

/// Whether \p T is a number, or is made of numbers that it gives no name to as
/// a whole.
bool isNumeric(clang::QualType T);

/// Whether \p T is there to show the bytes of other members.
bool isRawView(clang::QualType T);

/// Whether code may store one of these members and read the other on purpose.
bool mayBePun(const clang::FieldDecl *A, const clang::FieldDecl *B);

} // namespace fjcheck::lowering

#endif // FJCHECK_LOWER_BODY_PUNS_H
