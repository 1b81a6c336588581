// Assumption 5 excuses a write through such a pointer; this only reads.
#include <vector>

struct B {
  virtual ~B() {}
};
struct X : B {};
struct Y : B {};
int main() {
  X x;
  Y y;
  std::vector<B *> v{&x};
  B **first = &v[0];
  std::vector<B *> w = std::move(v);
  w[0] = &y;
  return static_cast<X *>(*first) != nullptr; // BAD
}
