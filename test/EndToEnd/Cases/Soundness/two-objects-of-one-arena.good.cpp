// The second object is taken to replace the first.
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
  B *first = new (context) X;
  new (context) Y;
  return static_cast<X *>(first) != nullptr;
}
