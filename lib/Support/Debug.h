//===- Debug.h - Traces for those who work on fjcheck -----------*- C++ -*-===//

#ifndef FJCHECK_SUPPORT_DEBUG_H
#define FJCHECK_SUPPORT_DEBUG_H

#include "llvm/Support/Debug.h"
#include "llvm/Support/raw_ostream.h"

namespace fjcheck {

/// Turns on the LLVM_DEBUG traces that the environment variable FJCHECK_DEBUG
/// lists. Without assertions there are none.
void enableTraces();

} // namespace fjcheck

#endif // FJCHECK_SUPPORT_DEBUG_H
