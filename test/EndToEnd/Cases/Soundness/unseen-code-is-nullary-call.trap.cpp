// Unseen code is an indirect call with no arguments, so one `void (*)()`
// anywhere removes its effects (deleters, coroutines, setjmp, stream
// buffers). Without `unrelated` the verdict is unknown.
#include <memory>

struct B {
  virtual ~B() {}
};
struct X : B {};
struct Y : B {};
static X x;
static Y y;
static B *current = &x;
static void idle() {}
void (*unrelated)() = idle;
int main() {
  std::shared_ptr<int> owner(new int, [](int *p) {
    current = &y;
    delete p;
  });
  current = &x;
  owner.reset();
  return static_cast<X *>(current) != nullptr; // BAD
}
