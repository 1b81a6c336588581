// A unique_ptr parameter is destroyed in the callee; Clang on Linux does so
// at the end of the caller's full expression.
#include <memory>

struct B {
  virtual ~B() {}
};
struct X : B {};
struct Y : B {};
static X x;
static Y y;
static B *current = &x;
struct Guard {
  ~Guard() { current = &y; }
};
static void sink(std::unique_ptr<Guard>) {}
int main() {
  sink(std::make_unique<Guard>()), current = &x;
  return static_cast<X *>(current) != nullptr; // BAD
}
