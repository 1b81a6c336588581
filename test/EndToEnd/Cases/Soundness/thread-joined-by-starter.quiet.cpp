// The function that starts a thread also joins it.
#include <thread>
class Worker {
  std::thread t;
public:
  virtual void work() = 0;
  virtual ~Worker() { if (t.joinable()) t.join(); }
  void run() { t = std::thread([this] { work(); }); t.join(); }
};
struct Job : Worker { void work() override {} };
int main() { Job j; j.run(); }
