// What a library object is built from does not escape (std::ref, span,
// unique_ptr<int[]>, atomic_ref).
#include <functional>

struct B {
  virtual ~B() {}
};
struct X : B {};
struct Y : B {};
int main() {
  X x;
  Y y;
  int n = 0;
  auto alias = std::ref(n);
  n = 0;
  alias.get() = 1;
  B *p = &x;
  if (n)
    p = &y;
  return static_cast<X *>(p) != nullptr; // BAD
}
