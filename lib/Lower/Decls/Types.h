//===- Types.h - How Core holds each C++ type -------------------*- C++ -*-===//

#ifndef FJCHECK_LOWER_DECLS_TYPES_H
#define FJCHECK_LOWER_DECLS_TYPES_H

#include "Lower/Decls/Unit.h"

namespace fjcheck::lowering {

Representation representationOf(Unit &U, QualType T);
/// The greatest value of \p T, if it is an enumeration whose enumerators bound
/// its values and none is negative; or else zero.
int64_t limitOf(QualType T);
/// If \p T is an array of containers, their type. Each lies in a box.
QualType boxedElement(Unit &U, QualType T);

/// Whether a T is passed by address and returned in place.
bool isAggregate(Unit &U, QualType T);

/// The type of a register that holds a T, or the address of an aggregate T.
ValueType valueTypeOf(Unit &U, QualType T);

ValueType pointerTo(Unit &U, QualType Pointee, bool NonNull = false);

/// The class of T, or of its elements, if it is held as an object.
ClassId objectClass(Unit &U, QualType T);

/// The other classes that a T leads to, through pointers and containers.
std::vector<ClassId> classesBehind(Unit &U, QualType T);

/// The number of elements of a flattened array, or 1 for any other type.
std::optional<int64_t> flatSize(const Unit &U, QualType T);

/// Whether a T holds any tracked scalar.
bool hasCells(Unit &U, QualType T);

/// A field with the shape and type that hold a T.
Field fieldHolding(Unit &U, QualType T);

std::optional<TypeModel> modelOf(Unit &U, const CXXRecordDecl *Record);

/// Whether \p T is a character or a `std::byte`, or an array of them.
bool holdsBytes(QualType T);

} // namespace fjcheck::lowering

#endif // FJCHECK_LOWER_DECLS_TYPES_H
