// Flows skip a handler from which no return follows, and with it the ordinary
// calls after it.
#include <cstdlib>
#include <string>

struct B {
  virtual ~B() {}
};
struct X : B {};
struct Y : B {};
static X x;
static Y y;
static bool use(B *b) {
  return static_cast<X *>(b) != nullptr; // BAD
}
static void serve() {
  B *p = &x;
  try {
    std::stoi("z");
  } catch (...) {
    p = &y;
  }
  std::exit(use(p));
}
int main() { serve(); }
