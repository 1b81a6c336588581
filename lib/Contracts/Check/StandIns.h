//===- StandIns.h - Code that stands in for a library's ---------*- C++ -*-===//

#ifndef FJCHECK_CONTRACTS_CHECK_STANDINS_H
#define FJCHECK_CONTRACTS_CHECK_STANDINS_H

#include "Contracts/Check/Scope.h"
#include "Infer/Program/IntSet.h"
#include "Infer/Program/TagTable.h"

namespace fjcheck {

using TagValues = std::map<TagKey, IntSet>;

/// Defines \p C, which has its bases, as a class that unseen code may create.
/// Nothing is known of its members but for \p Tags.
void defineUnseenClass(Program &P, Hierarchy &H, ClassId C,
                       const TagValues &Tags);

/// Adds a function that may store any object in each global that a client can.
void addUnseenWriter(Program &P);

/// Adds the classes of \p Library that derive from those of \p P.
void importClasses(Program &P, const Contract &Library);

/// Gives bodies to the constructors and constant virtual functions of
/// \p Library that \p P only declares, and tags to the classes it imported.
void importBodies(Program &P, Scope &Names, const Contract &Library);

} // namespace fjcheck

#endif // FJCHECK_CONTRACTS_CHECK_STANDINS_H
