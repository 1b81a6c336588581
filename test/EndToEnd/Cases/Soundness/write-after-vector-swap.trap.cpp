// Legal: swap keeps pointers valid.
#include <vector>

struct B {
  virtual ~B() {}
};
struct X : B {};
struct Y : B {};
int main() {
  X x;
  Y y;
  std::vector<B *> v{&x}, w;
  B **first = &v[0];
  w.swap(v);
  *first = &y;
  return static_cast<X *>(w[0]) != nullptr; // BAD
}
