//===- CastHelpers.h - Helpers that are judged at each call -----*- C++ -*-===//

#ifndef FJCHECK_TRANSFORMS_CASTHELPERS_H
#define FJCHECK_TRANSFORMS_CASTHELPERS_H

#include "Core/Program.h"

namespace fjcheck {

/// Moves the site of a helper such as `cast<T>(p)` to each call of it. A helper
/// is a function template that returns a cast of its parameter on every path.
/// Its own site stays if it is never called, or may be called indirectly.
void listHelperCalls(Program &P);

} // namespace fjcheck

#endif // FJCHECK_TRANSFORMS_CASTHELPERS_H
