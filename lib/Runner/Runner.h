//===- Runner.h - The fjcheck command ---------------------------*- C++ -*-===//

#ifndef FJCHECK_RUNNER_RUNNER_H
#define FJCHECK_RUNNER_RUNNER_H

#include "llvm/ADT/ArrayRef.h"

namespace fjcheck {

/// Does what \p Arguments ask, and gives the exit status.
int runCommandLine(llvm::ArrayRef<const char *> Arguments);

} // namespace fjcheck

#endif // FJCHECK_RUNNER_RUNNER_H
