//===- UnseenClasses.h - Classes known only by their tags -------*- C++ -*-===//

#ifndef FJCHECK_CONTRACTS_CHECK_UNSEENCLASSES_H
#define FJCHECK_CONTRACTS_CHECK_UNSEENCLASSES_H

#include "Infer/Program/TagTable.h"

namespace fjcheck {

using TagValues = std::map<TagKey, IntSet>;

/// Gives \p F a body that returns any of \p Values.
void returnOneOf(Function &F, const IntSet &Values);

/// Has \p C, which has its bases, override all their virtual functions. Nothing
/// is known of the overriders but for \p Tags.
void addUnseenOverriders(Program &P, Hierarchy &H, ClassId C,
                         const TagValues &Tags);

/// Gives \p C a public constructor that sets the fields among \p Tags. It first
/// calls \p OfBase, if that is given, with any arguments.
void addUnseenConstructor(Program &P, ClassId C, const TagValues &Tags,
                          FunctionId OfBase = {});

} // namespace fjcheck

#endif // FJCHECK_CONTRACTS_CHECK_UNSEENCLASSES_H
