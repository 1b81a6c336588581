//===- Fixes.h - Applying and exporting fix-its -----------------*- C++ -*-===//

#ifndef FJCHECK_RUNNER_FIXES_H
#define FJCHECK_RUNNER_FIXES_H

#include "Runner/Session.h"

namespace fjcheck {

/// Does what --fix and --export-fixes ask, with the fixes after which every
/// input still compiles.
llvm::Error handleFixes(Session &Run);

} // namespace fjcheck

#endif // FJCHECK_RUNNER_FIXES_H
