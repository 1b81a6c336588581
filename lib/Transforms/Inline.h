//===- Inline.h - Putting a body in the place of a call ---------*- C++ -*-===//

#ifndef FJCHECK_TRANSFORMS_INLINE_H
#define FJCHECK_TRANSFORMS_INLINE_H

#include "Core/Program.h"

namespace fjcheck {

/// Replaces the call at \p Index of block \p At of \p Caller by \p Body, whose
/// sites must already be \p Caller's. What followed the call may move to a new
/// block, after all the others.
void inlineCall(Function &Caller, size_t At, size_t Index, Function Body);

} // namespace fjcheck

#endif // FJCHECK_TRANSFORMS_INLINE_H
