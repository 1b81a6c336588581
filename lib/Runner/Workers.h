//===- Workers.h - Jobs in child processes ----------------------*- C++ -*-===//
//
// Processes give parallelism, and keep a crash or a hang to its file.
//
//===----------------------------------------------------------------------===//

#ifndef FJCHECK_RUNNER_WORKERS_H
#define FJCHECK_RUNNER_WORKERS_H

#include "llvm/ADT/STLFunctionalExtras.h"
#include "llvm/Support/Error.h"
#include <string>
#include <vector>

namespace fjcheck {

struct WorkerLimits {
  /// Zero is one a core.
  unsigned Jobs = 0;
  /// Zero is no limit.
  unsigned Seconds = 0;

  size_t workers() const;
};

/// Runs \p Work on each index below \p Count, and hands \p Done each one's
/// bytes as it ends, or what went wrong.
void runWorkers(
    size_t Count, WorkerLimits Limits,
    llvm::function_ref<std::string(size_t)> Work,
    llvm::function_ref<void(size_t, llvm::Expected<std::string>)> Done);

} // namespace fjcheck

#endif // FJCHECK_RUNNER_WORKERS_H
