//===- ClassEntries.h - What a program does to classes ----------*- C++ -*-===//

#ifndef FJCHECK_CONTRACTS_CHECK_CLASSENTRIES_H
#define FJCHECK_CONTRACTS_CHECK_CLASSENTRIES_H

#include "Contracts/Check/Draft.h"
#include "Infer/Program/World.h"

namespace fjcheck {

/// Adds the bases and tags of the classes that are in a hierarchy.
void describeClasses(Draft &Out, World &Closed);

/// Adds the fields that are set by code which their class does not come with.
/// \p U is of the program as it was lowered.
void describeWrites(Draft &Out, const Uses &U);

/// Whether `describeWrites` tells of the writes to \p F.
bool areWritesListed(const Scope &Names, FieldId F);

} // namespace fjcheck

#endif // FJCHECK_CONTRACTS_CHECK_CLASSENTRIES_H
