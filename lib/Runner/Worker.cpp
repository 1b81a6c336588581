//===- Worker.cpp - A child process that does jobs ------------------------===//
//
// The parent sends the index of a job. The child answers with a size, and that
// many bytes.
//
//===----------------------------------------------------------------------===//

#include "Runner/Worker.h"
#include "llvm/Support/Alignment.h"
#include "llvm/Support/Errno.h"
#include "llvm/Support/FileSystem.h"
#include "llvm/Support/raw_ostream.h"
#include "llvm/Support/thread.h"
#include <array>
#include <csignal>
#include <cstring>
#include <malloc.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

using namespace llvm;

namespace fjcheck {

/// Sends or receives all \p Size bytes, unless the other end is gone.
template <typename Fn, typename Byte>
static bool transfer(Fn Move, int Socket, Byte *Data, size_t Size) {
  for (ssize_t Moved = 0; Size; Data += Moved, Size -= Moved)
    if (Moved =
            sys::RetryAfterSignal(-1, Move, Socket, Data, Size, MSG_NOSIGNAL);
        Moved <= 0)
      return false;
  return true;
}

template <typename Fn> static bool transfer(Fn Move, int Socket, size_t &N) {
  return transfer(Move, Socket, reinterpret_cast<char *>(&N), sizeof N);
}

void reserveHeap() {
#ifdef __GLIBC__
  constexpr size_t Stretch = 1U << 28, HugePage = 1U << 21;
  mallopt(M_ARENA_MAX, 1);
  mallopt(M_MMAP_MAX, 0);
  mallopt(M_TRIM_THRESHOLD, -1);
  if (auto *Block = static_cast<char *>(std::malloc(Stretch))) {
    madvise(Block + offsetToAlignedAddr(Block, Align(HugePage)),
            Stretch - HugePage, MADV_HUGEPAGE);
    std::free(Block);
  }
#endif
}

static void serve(int Socket, unsigned Seconds,
                  function_ref<std::string(size_t)> Work) {
  SmallString<256> Home;
  bool HasHome = !sys::fs::current_path(Home);
  for (size_t Index = 0; transfer(recv, Socket, Index);) {
    // The job before may have changed the directory.
    HasHome = HasHome && !sys::fs::set_current_path(Home);
    alarm(Seconds);
    const std::string Output = Work(Index);
    alarm(0);
    size_t Size = Output.size();
    if (!transfer(send, Socket, Size) ||
        !transfer(send, Socket, Output.data(), Size))
      return;
  }
}

[[noreturn]] static void runChild(pid_t Parent, function_ref<void()> Serve) {
  // However the runner ends, it leaves no children.
  prctl(PR_SET_PDEATHSIG, SIGKILL);
  if (getppid() != Parent)
    _exit(1);
  std::signal(SIGALRM, SIG_DFL);
  reserveHeap();
  constexpr unsigned StackSize = 1U << 29;
  llvm::thread(std::optional(StackSize), Serve).join();
  _exit(0);
}

Expected<Worker> Worker::start(unsigned Seconds,
                               function_ref<std::string(size_t)> Work) {
  std::array<int, 2> Ends{};
  if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, Ends.data()) != 0)
    return createStringError("cannot make a socket: " + sys::StrError());
  outs().flush();
  pid_t Parent = getpid();
  pid_t Child = fork();
  if (Child == 0)
    runChild(Parent, [&] { serve(Ends[1], Seconds, Work); });
  std::string Why = sys::StrError();
  close(Ends[1]);
  if (Child > 0)
    return Worker(Child, Ends[0], Seconds);
  close(Ends[0]);
  return createStringError("cannot start a process: " + Why);
}

void Worker::assign(size_t Index) {
  Job = Index;
  // If the child is gone, collect() says why.
  transfer(send, Socket, Job);
}

int Worker::dismiss() {
  // Younger workers hold copies of the socket, so to close it is not enough.
  shutdown(Socket, SHUT_RDWR);
  close(Socket);
  int Status = 0;
  sys::RetryAfterSignal(-1, waitpid, Process, &Status, 0);
  return Status;
}

Expected<std::string> Worker::collect() {
  if (size_t Size = 0; transfer(recv, Socket, Size))
    if (std::string Output(Size, '\0');
        transfer(recv, Socket, Output.data(), Size))
      return Output;
  int Status = dismiss();
  if (WIFSIGNALED(Status) && WTERMSIG(Status) == SIGALRM)
    return createStringError("the analysis was stopped after " +
                             Twine(Seconds) + " s (see --timeout)");
  if (WIFSIGNALED(Status))
    return createStringError(Twine("the analysis crashed: ") +
                             strsignal(WTERMSIG(Status)));
  return createStringError("the analysis ended with status " +
                           Twine(WEXITSTATUS(Status)));
}

} // namespace fjcheck
