//===- LibraryCalls.h - Calls of library code that is not lowered -*- C++
//-*-===//

#ifndef FJCHECK_LOWER_LIBRARY_LIBRARYCALLS_H
#define FJCHECK_LOWER_LIBRARY_LIBRARYCALLS_H

#include "Lower/Body/CallInfo.h"
#include "Lower/Body/Emitter.h"

namespace fjcheck::lowering {

/// Writes \p Value, or something unknown, anywhere in the array that
/// \p Pointer points into.
void scribble(Emitter &Out, RegId Pointer, QualType Pointee, RegId Value = {});

/// What stands for a library function that has no model.
LValue callLibrary(Emitter &Out, const CallInfo &Call);

} // namespace fjcheck::lowering

#endif // FJCHECK_LOWER_LIBRARY_LIBRARYCALLS_H
