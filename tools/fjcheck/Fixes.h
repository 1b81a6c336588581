//===- Fixes.h - Applying and exporting fix-its -----------------*- C++ -*-===//

#ifndef FJCHECK_TOOLS_FJCHECK_FIXES_H
#define FJCHECK_TOOLS_FJCHECK_FIXES_H

#include "Session.h"

namespace fjcheck {

/// Does what --fix and --export-fixes ask, with the fixes after which every
/// input still compiles.
llvm::Error handleFixes(Session &Run);

} // namespace fjcheck

#endif // FJCHECK_TOOLS_FJCHECK_FIXES_H
