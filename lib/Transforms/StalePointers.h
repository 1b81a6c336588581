//===- StalePointers.h - Addresses of elements that move --------*- C++ -*-===//

#ifndef FJCHECK_TRANSFORMS_STALEPOINTERS_H
#define FJCHECK_TRANSFORMS_STALEPOINTERS_H

#include "Core/Program.h"

namespace fjcheck {

/// Makes opaque each comparison of pointers of which one may lead to where a
/// container kept an element before. Only the whole program can tell those.
void withdrawStaleComparisons(Program &P);

} // namespace fjcheck

#endif // FJCHECK_TRANSFORMS_STALEPOINTERS_H
