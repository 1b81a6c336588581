//===- Memory.h - Loads, stores and addresses -------------------*- C++ -*-===//

#ifndef FJCHECK_LOWER_BODY_MEMORY_H
#define FJCHECK_LOWER_BODY_MEMORY_H

#include "Lower/Body/Emitter.h"

namespace fjcheck::lowering {

RegId loadFrom(Emitter &Out, const LValue &From);
void storeTo(Emitter &Out, const LValue &To, RegId Value,
             bool Initializes = false);

/// A pointer to \p L. For an array, to its first element.
RegId addressOf(Emitter &Out, const LValue &L, bool ReadOnly = false);

/// The same, to get at a part of \p L: no other code is given the pointer.
RegId placeOf(Emitter &Out, const LValue &L, bool ReadOnly = false);
/// Fresh storage for a T, with nothing built in it.
LValue allocateStorage(Emitter &Out, QualType T, bool OnHeap = false,
                       StringId Name = {});

/// A field of \p Object, or a global if there is none, that holds a T.
LValue fieldAt(Emitter &Out, RegId Object, FieldId Id, QualType T);

/// The storage of a member: for a reference, the reference itself.
LValue memberOf(Emitter &Out, const LValue &Object, const FieldDecl *Member);

LValue globalAt(Emitter &Out, const VarDecl *Var);

/// What \p L refers to if it is a reference, or else \p L.
LValue referentOf(Emitter &Out, const LValue &L);

LValue elementAt(Emitter &Out, const LValue &Array, RegId Index,
                 QualType Element);
RegId offsetBy(Emitter &Out, RegId Pointer, RegId Count, QualType Pointee);

/// \p Object as its direct or indirect base. A model stands for its own bases.
LValue baseOf(Emitter &Out, const LValue &Object, QualType Base);

/// Writes through \p Member may go on into the rest of its \p Owner.
void clobberOwner(Emitter &Out, RegId Member, const CXXRecordDecl *Owner);

/// Lets code that we do not follow read \p L, and write it if \p Writable.
void expose(Emitter &Out, const LValue &L, bool Writable);

/// Lets code that we do not follow bind a reference to \p L, and keep it.
void lend(Emitter &Out, const LValue &L);

/// Whether \p T is an integer type that is wide enough for an address.
bool mayHoldAddress(const Unit &U, QualType T);
/// The address that \p L may be, if it is such an integer.
RegId addressWithin(Emitter &Out, const LValue &L);

/// The array object that \p L is all of, if it is.
RegId wholeArray(Emitter &Out, const LValue &L, bool ReadOnly);

} // namespace fjcheck::lowering

#endif // FJCHECK_LOWER_BODY_MEMORY_H
