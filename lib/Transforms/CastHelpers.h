//===- CastHelpers.h - Helpers that are judged at each call -----*- C++ -*-===//

#ifndef FJCHECK_TRANSFORMS_CASTHELPERS_H
#define FJCHECK_TRANSFORMS_CASTHELPERS_H

#include "Core/Program.h"

namespace fjcheck {

/// Moves the site of a helper such as `cast<T>(p)` to each call of it. Its own
/// site stays if it is never called, or may be called indirectly. No site is
/// left in a library's function.
void listHelperCalls(Program &P, bool IsWholeProgram);

} // namespace fjcheck

#endif // FJCHECK_TRANSFORMS_CASTHELPERS_H
