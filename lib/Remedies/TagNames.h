//===- TagNames.h - How the values of a tag are written ---------*- C++ -*-===//

#ifndef FJCHECK_REMEDIES_TAGNAMES_H
#define FJCHECK_REMEDIES_TAGNAMES_H

#include "Remedies/Inflows.h"

namespace fjcheck {

/// By value: the name of an enumerator, or else a number.
using TagNames = std::map<int64_t, std::string>;

/// The constants that get into \p Key unchanged, and so have its type.
TagNames findTagNames(TypedProgram &Typed, Inflows &Flows, TagKey Key);

} // namespace fjcheck

#endif // FJCHECK_REMEDIES_TAGNAMES_H
