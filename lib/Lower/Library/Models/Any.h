//===- Any.h - The model of std::any ----------------------------*- C++ -*-===//
//
// It points to a box, which is also its marker. There is a class of boxes for
// each type that is put in or taken out, and one for no value.
//
//===----------------------------------------------------------------------===//

#ifndef FJCHECK_LOWER_LIBRARY_MODELS_ANY_H
#define FJCHECK_LOWER_LIBRARY_MODELS_ANY_H

#include "Lower/Library/Models/Expansion.h"

namespace fjcheck::lowering {

/// The base of all boxes. It is a library's class, so it is never sealed.
ClassId anyClass(Unit &U, const CXXRecordDecl *Any);

Expanded expandAny(Expansion &E);
/// `any_cast`, `make_any`, and the comparison of `type()` with a `typeid`.
Expanded expandAnyAccess(Expansion &E);
void destroyAny(Emitter &Out, const LValue &Object);

/// Code without a model may have filled the boxes of \p Any.
void forgetBoxes(Emitter &Out, QualType Any);

} // namespace fjcheck::lowering

#endif // FJCHECK_LOWER_LIBRARY_MODELS_ANY_H
