//===- Worker.h - A child process that does jobs ----------------*- C++ -*-===//

#ifndef FJCHECK_RUNNER_WORKER_H
#define FJCHECK_RUNNER_WORKER_H

#include "llvm/ADT/STLFunctionalExtras.h"
#include "llvm/Support/Error.h"
#include <sys/types.h>

namespace fjcheck {

/// Faulting a heap in a page at a time is slow, above all in a virtual machine.
/// This gives malloc one stretch of huge pages to work in.
void reserveHeap();

/// Takes one job after another, since a new process spends a third of a short
/// parse on page faults and on binding Clang's symbols.
class Worker {
public:
  /// The child gives \p Work at most \p Seconds for a job; zero is no limit.
  static llvm::Expected<Worker>
  start(unsigned Seconds, llvm::function_ref<std::string(size_t)> Work);

  void assign(size_t Index);
  size_t job() const { return Job; }
  /// It can be read once the job has ended, well or badly.
  int socket() const { return Socket; }
  /// The job's bytes. After an error the process is gone.
  llvm::Expected<std::string> collect();
  /// Ends an idle process, and gives the status that it ends with.
  int dismiss();

private:
  Worker(pid_t Process, int Socket, unsigned Seconds)
      : Process(Process), Socket(Socket), Seconds(Seconds) {}

  pid_t Process;
  int Socket;
  unsigned Seconds;
  size_t Job = 0;
};

} // namespace fjcheck

#endif // FJCHECK_RUNNER_WORKER_H
