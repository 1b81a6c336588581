//===- Workers.cpp - Jobs in child processes ------------------------------===//

#include "Workers.h"
#include "llvm/Support/Errno.h"
#include "llvm/Support/Threading.h"
#include "llvm/Support/raw_ostream.h"
#include "llvm/Support/thread.h"
#include <array>
#include <csignal>
#include <cstring>
#include <poll.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

using namespace llvm;

namespace fjcheck {

namespace {
struct Worker {
  size_t Index;
  pid_t Process;
  int Pipe;
  std::string Output;
};
} // namespace

[[noreturn]] static void runChild(int Pipe, pid_t Parent, unsigned Seconds,
                                  function_ref<std::string()> Work) {
  // However the runner ends, it leaves no children.
  prctl(PR_SET_PDEATHSIG, SIGKILL);
  if (getppid() != Parent)
    _exit(1);
  std::signal(SIGALRM, SIG_DFL);
  alarm(Seconds);
  constexpr unsigned StackSize = 1U << 29;
  std::string Output;
  llvm::thread(std::optional(StackSize), [&] { Output = Work(); }).join();
  raw_fd_ostream(Pipe, /*shouldClose=*/true) << Output;
  _exit(0);
}

static Expected<Worker> start(size_t Index, unsigned Seconds,
                              function_ref<std::string(size_t)> Work) {
  std::array<int, 2> Ends{};
  if (pipe(Ends.data()) != 0)
    return createStringError("cannot make a pipe: " + sys::StrError());
  outs().flush();
  pid_t Parent = getpid();
  pid_t Child = fork();
  if (Child == 0)
    runChild(Ends[1], Parent, Seconds, [&] { return Work(Index); });
  std::string Why = sys::StrError();
  close(Ends[1]);
  if (Child > 0)
    return Worker{Index, Child, Ends[0], {}};
  close(Ends[0]);
  return createStringError("cannot start a process: " + Why);
}

static Expected<std::string> finish(Worker &W, unsigned Seconds) {
  close(W.Pipe);
  int Status = 0;
  sys::RetryAfterSignal(-1, waitpid, W.Process, &Status, 0);
  if (WIFSIGNALED(Status) && WTERMSIG(Status) == SIGALRM)
    return createStringError("the analysis was stopped after " +
                             Twine(Seconds) + " s (see --timeout)");
  if (WIFSIGNALED(Status))
    return createStringError(Twine("the analysis crashed: ") +
                             strsignal(WTERMSIG(Status)));
  if (WEXITSTATUS(Status) != 0)
    return createStringError("the analysis ended with status " +
                             Twine(WEXITSTATUS(Status)));
  return std::move(W.Output);
}

void runWorkers(size_t Count, WorkerLimits Limits,
                function_ref<std::string(size_t)> Work,
                function_ref<void(size_t, Expected<std::string>)> Done) {
  size_t Jobs =
      Limits.Jobs ? Limits.Jobs : hardware_concurrency().compute_thread_count();
  std::vector<Worker> Running;
  std::vector<char> Buffer(1U << 16);
  for (size_t Next = 0; Next != Count || !Running.empty();) {
    for (; Next != Count && Running.size() < Jobs; ++Next) {
      if (Expected<Worker> W = start(Next, Limits.Seconds, Work))
        Running.push_back(std::move(*W));
      else
        Done(Next, W.takeError());
    }
    std::vector<pollfd> Pipes;
    Pipes.reserve(Running.size());
    for (const Worker &W : Running)
      Pipes.push_back({W.Pipe, POLLIN, 0});
    if (Pipes.empty() || poll(Pipes.data(), Pipes.size(), -1) <= 0)
      continue;
    for (size_t I = Running.size(); I--;) {
      if (!Pipes[I].revents)
        continue;
      Worker &W = Running[I];
      if (ssize_t Size = sys::RetryAfterSignal(-1, read, W.Pipe, Buffer.data(),
                                               Buffer.size());
          Size > 0) {
        W.Output.append(Buffer.data(), Size);
        continue;
      }
      Done(W.Index, finish(W, Limits.Seconds));
      Running.erase(Running.begin() + static_cast<ptrdiff_t>(I));
    }
  }
}

} // namespace fjcheck
