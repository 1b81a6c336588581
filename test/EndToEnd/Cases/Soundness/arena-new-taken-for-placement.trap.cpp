// A class's own operator new(size_t, void *) is taken for placement, so two
// objects of one arena are one.
#include <cstddef>

struct B {
  virtual ~B() {}
  static void *operator new(size_t size, void *) {
    return ::operator new(size);
  }
};
struct X : B {};
struct Y : B {};
int main() {
  char arena[1];
  void *context = arena;
  B *first = new (context) Y;
  new (context) X;
  return static_cast<X *>(first) != nullptr; // BAD
}
