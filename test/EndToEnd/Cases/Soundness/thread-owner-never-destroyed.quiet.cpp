// The object that a thread calls is never destroyed.
#include <thread>
class Worker {
  std::thread t;
public:
  virtual void work() = 0;
  virtual ~Worker() { if (t.joinable()) t.join(); }
  void start() { t = std::thread([this] { work(); }); }
};
struct Job : Worker { void work() override {} };
int main() { (new Job)->start(); }
