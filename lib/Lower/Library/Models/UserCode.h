//===- UserCode.h - The user's code inside a library call -------*- C++ -*-===//
//
// The standard leaves open how often, and in what order, the library copies an
// element, compares keys or allocates. A model either shows that none of that
// runs the user's code, or lets the code run any number of times.
//
//===----------------------------------------------------------------------===//

#ifndef FJCHECK_LOWER_LIBRARY_MODELS_USERCODE_H
#define FJCHECK_LOWER_LIBRARY_MODELS_USERCODE_H

#include "Lower/Body/Emitter.h"
#include "Lower/Library/Models/Library.h"

namespace fjcheck::lowering {

/// Whether to copy, move, assign or destroy a \p T runs no code that the user
/// wrote, other than by letting go of what it owns. Nobody can then tell how
/// many copies the library made.
bool isPlain(Unit &U, QualType T);
/// The same, where none is assigned.
bool isPlainToBuild(Unit &U, QualType T);
/// Whether a \p T is, or has within it, an object with the model \p Wanted.
bool holds(Unit &U, QualType T, Model Wanted);
/// Whether to move a \p T is as good as copying its cells and dropping it.
bool isRelocatable(Unit &U, QualType T);
/// Whether overload resolution may copy or assign a \p Record by something
/// other than its one copy and its one move operation.
bool hasRivalCopy(const CXXRecordDecl *Record);
bool needsDestroying(Unit &U, QualType T);
/// Whether the library's function \p From may lead to one of the user's.
bool reachesUserCode(Unit &U, const FunctionDecl *From);
/// Whether \p From may lead to a `throw` that the user wrote.
bool reachesThrow(Unit &U, const FunctionDecl *From);

/// Forgets what any number of calls of \p Callee may write, if they can reach
/// what \p Given points to.
void mayRun(Emitter &Out, const FunctionDecl *Callee, RegId Given = {});
/// Destroys \p Object, one of several whose order is not known.
void destroyInAnyOrder(Emitter &Out, const LValue &Object);
/// The library takes memory here, which may fail.
void mayAllocate(Emitter &Out);

} // namespace fjcheck::lowering

#endif // FJCHECK_LOWER_LIBRARY_MODELS_USERCODE_H
