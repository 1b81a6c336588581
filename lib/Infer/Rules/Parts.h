//===- Parts.h - The targets of members and elements ------------*- C++ -*-===//
//
// A part of an object is named after the whole: `lights` of this `Scene`,
// element 2 of that table. So each container has contents of its own.
//
//===----------------------------------------------------------------------===//

#ifndef FJCHECK_INFER_RULES_PARTS_H
#define FJCHECK_INFER_RULES_PARTS_H

#include "Infer/Rules/Context.h"

namespace fjcheck::typing {

/// The result of \p F, which is a Member, an Element or an Allocation.
Type partsOf(Context &C, const Environment &E, const Fact &F);
/// What that result allows of the whole; of the index or key.
Type wholesOf(Context &C, const Environment &E, const Fact &F);
Type keysOfParts(Context &C, const Environment &E, const Fact &F);

/// Whether \p V is the start of a member or global array whose elements may
/// have types of their own.
bool isTable(Context &C, const Environment &E, VarId V);
/// The fact by which \p V is an element of such an array, if there is one.
const Fact *elementOfTable(Context &C, const Environment &E, VarId V,
                           ClassId Class);
/// Narrows \p Index to what arithmetic on tags may make of it.
[[nodiscard]] bool workOutIndex(Context &C, Environment &E, VarId Index);

} // namespace fjcheck::typing

#endif // FJCHECK_INFER_RULES_PARTS_H
