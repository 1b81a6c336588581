//===- Lifetime.h - Creating, copying and destroying ------------*- C++ -*-===//

#ifndef FJCHECK_LOWER_BODY_LIFETIME_H
#define FJCHECK_LOWER_BODY_LIFETIME_H

#include "Lower/Body/CallInfo.h"
#include "Lower/Body/Emitter.h"

namespace fjcheck::lowering {

/// Brackets \p Build with Begin and Built if \p Dest is a complete object.
void createObject(Emitter &Out, const LValue &Dest, Part Of, Action Build);

/// Creates an object by a call of a constructor, in Call.This.
void constructObject(Emitter &Out, const CallInfo &Call,
                     bool ZeroFirst = false);

void defaultConstruct(Emitter &Out, const LValue &Dest,
                      Part Of = Part::Complete);

/// Builds \p Dest as `T()` does.
void valueInitialize(Emitter &Out, const LValue &Dest);
/// Copies what is trivially copyable, as a construction or an assignment.
void copyObject(Emitter &Out, const LValue &Dest, const LValue &From,
                Special As, Part Of = Part::Complete);

/// The virtual bases of a base are no part of it.
void zeroFill(Emitter &Out, const LValue &Dest, Part Of = Part::Complete);

/// Creates something in \p Dest of which only the type is known.
void createUnknown(Emitter &Out, const LValue &Dest, llvm::StringRef Reason);

void destroyObject(Emitter &Out, const LValue &Object,
                   Part Of = Part::Complete);
void destroyLater(Emitter &Out, const LValue &Object,
                  Cleanup::Kind When = Cleanup::Kind::Always,
                  Part Of = Part::Complete);

/// Forgets, on leaving the scope, what destroying a \p T may write. \p Value is
/// the scalar, or the address of the aggregate.
void perhapsDestroyLater(Emitter &Out, RegId Value, QualType T,
                         Cleanup::Kind When);

/// Runs the destructor of \p Object, by dispatch if it is virtual.
void destroyDynamic(Emitter &Out, const LValue &Object);

/// Calls an `operator new` or `operator delete`, if it is the user's.
void callAllocator(Emitter &Out, const FunctionDecl *Operator,
                   llvm::ArrayRef<LValue> Args);

/// \p L without qualifiers; an object, with its address worked out once.
LValue pinned(Emitter &Out, const LValue &L);

void fillArray(Emitter &Out, const LValue &Array, RegId Value);
void copyMembers(Emitter &Out, const LValue &Dest, const LValue &From,
                 Special As);
void destroyElements(Emitter &Out, const LValue &Array, RegId Count,
                     QualType Element);
RegId elementCount(Emitter &Out, QualType Array);
LValue emitNew(Emitter &Out, const clang::CXXNewExpr *E);
void emitDelete(Emitter &Out, const clang::CXXDeleteExpr *E);

} // namespace fjcheck::lowering

#endif // FJCHECK_LOWER_BODY_LIFETIME_H
