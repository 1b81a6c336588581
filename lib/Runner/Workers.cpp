//===- Workers.cpp - Jobs in child processes ------------------------------===//

#include "Runner/Workers.h"
#include "Runner/Worker.h"
#include "llvm/Support/Threading.h"
#include <poll.h>

using namespace llvm;

namespace fjcheck {

size_t WorkerLimits::workers() const {
  return Jobs ? Jobs : hardware_concurrency().compute_thread_count();
}

void runWorkers(size_t Count, WorkerLimits Limits,
                function_ref<std::string(size_t)> Work,
                function_ref<void(size_t, Expected<std::string>)> Done) {
  size_t Jobs = Limits.workers();
  std::vector<Worker> Busy;
  for (size_t Next = 0; Next != Count || !Busy.empty();) {
    for (; Next != Count && Busy.size() < Jobs; ++Next) {
      if (Expected<Worker> W = Worker::start(Limits.Seconds, Work))
        Busy.emplace_back(*W).assign(Next);
      else
        Done(Next, W.takeError());
    }
    std::vector<pollfd> Sockets;
    Sockets.reserve(Busy.size());
    for (const Worker &W : Busy)
      Sockets.push_back({W.socket(), POLLIN, 0});
    if (Sockets.empty() || poll(Sockets.data(), Sockets.size(), -1) <= 0)
      continue;
    for (size_t I = Busy.size(); I--;) {
      if (!Sockets[I].revents)
        continue;
      Worker &W = Busy[I];
      size_t Job = W.job();
      Expected<std::string> Output = W.collect();
      if (Output && Next != Count) {
        W.assign(Next++);
      } else {
        if (Output)
          W.dismiss();
        Busy.erase(Busy.begin() + static_cast<ptrdiff_t>(I));
      }
      Done(Job, std::move(Output));
    }
  }
}

} // namespace fjcheck
