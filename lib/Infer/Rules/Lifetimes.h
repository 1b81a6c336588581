//===- Lifetimes.h - Building and destroying objects ------------*- C++ -*-===//
//
// A variable's targets are those of the complete object throughout, and its
// stages are the classes that it may have meanwhile. The tags that are stored
// on the way are interim; those that it ends with go into its class's typing.
//
//===----------------------------------------------------------------------===//

#ifndef FJCHECK_INFER_RULES_LIFETIMES_H
#define FJCHECK_INFER_RULES_LIFETIMES_H

#include "Infer/Rules/Context.h"

namespace fjcheck::typing {

/// New storage for a \p Class, or else for an array.
VarId allocate(Context &C, Environment &E, ClassId Class, const Instr *At);
/// Starts the life of a \p Class in \p Storage, and gives the object.
VarId begin(Context &C, Environment &E, VarId Storage, ClassId Class);
void become(Context &C, Environment &E, VarId Object, ClassId Class);
void finish(Context &C, Environment &E, VarId Object);

/// Forgets the fields that a constructor of \p Class may set in \p Object.
void forgetConstructed(Context &C, Environment &E, VarId Object, ClassId Class);
/// Notes that a constructor of \p Class has returned.
void afterConstructor(Context &C, Environment &E, VarId Object, ClassId Class);
/// The stages of the other bases of \p Object, which keep their own classes
/// while its base \p Class is built or destroyed.
TargetsId siblingStages(Context &C, const Environment &E, VarId Object,
                        ClassId Class);

} // namespace fjcheck::typing

#endif // FJCHECK_INFER_RULES_LIFETIMES_H
