// unique_ptr, make_unique and a virtual delete skip the class's operator new
// and delete.
#include <memory>

struct B {
  virtual ~B() {}
};
struct X : B {};
struct Y : B {};
static X x;
static Y y;
static B *current = &x;
struct Pooled {
  static void operator delete(void *p) {
    current = &y;
    ::operator delete(p);
  }
};
int main() {
  current = &x;
  std::make_unique<Pooled>();
  return static_cast<X *>(current) != nullptr; // BAD
}
