// A library call whose types name no user code is taken to run none (raise, a
// deferred future's get).
#include <csignal>

struct B {
  virtual ~B() {}
};
struct X : B {};
struct Y : B {};
static X x;
static Y y;
static B *current = &x;
static void onSignal(int) { current = &y; }
int main() {
  std::signal(SIGINT, onSignal);
  current = &x;
  std::raise(SIGINT);
  return static_cast<X *>(current) != nullptr; // BAD
}
