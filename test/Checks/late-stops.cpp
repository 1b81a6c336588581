// A thread or a callback that only an abstract base's destructor stops.
// RUN: fjcheck --whole-program %s -- 2>&1 | FileCheck %s --implicit-check-not=warning:
#include <pthread.h>
#include <thread>

template <int> class Task {
  pthread_t id;
  static void *trampoline(void *self) {
    // CHECK: :[[@LINE+3]]:{{.*}} warning: pure virtual 'run' is called on an object that is only a 'Task<0>'
    // CHECK: note: 'Careless' does not stop that before it is destroyed
    // CHECK: note: it is stopped only here, by 'Task<0>::wait'
    static_cast<Task *>(self)->run();
    return nullptr;
  }

public:
  virtual ~Task() { wait(); }
  virtual void run() = 0;
  void start() { pthread_create(&id, nullptr, trampoline, this); }
  void wait() { pthread_join(id, nullptr); }
};
struct Careless : Task<0> { void run() override {} };
void careless() { Careless().start(); }

struct Service {
  std::thread worker;
  virtual ~Service() { stop(); }
  virtual void serve() = 0;
  void start() { worker = std::thread([this] { serve(); }); }
  void stop() { if (worker.joinable()) worker.join(); }
};
struct Careful : Service {
  ~Careful() override { stop(); }
  void serve() override {}
};

struct Job {
  std::thread worker;
  virtual ~Job() { finish(); }
  virtual void work() = 0;
  void start() { worker = std::thread([this] { work(); }); }
  void finish() { if (worker.joinable()) worker.join(); }
};
struct Owned : Job { void work() override {} };
void stoppedByOwner() {
  Owned job;
  job.start();
  job.finish();
}

struct Listener;
struct Clock {
  Listener *listener = nullptr;
  std::thread ticker{&Clock::run, this};
  ~Clock() { ticker.join(); }
  void run();
  void set(Listener *l) { listener = l; }
  void remove(Listener *) { listener = nullptr; }
};
struct Listener {
  Clock &clock;
  explicit Listener(Clock &c) : clock(c) {}
  virtual ~Listener() { clock.remove(this); }
  virtual void tick() = 0;
};
// CHECK: :[[@LINE+2]]:{{.*}} warning: pure virtual 'tick'
// CHECK: note: it is stopped only here, by 'Clock::remove'
void Clock::run() { listener->tick(); }
struct Blinker : Listener {
  using Listener::Listener;
  void tick() override {}
};
void blink() {
  Clock clock;
  Blinker blinker(clock);
  clock.set(&blinker);
}
