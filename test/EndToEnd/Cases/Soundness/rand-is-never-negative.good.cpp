// rand and getchar are given their whole type as range, so rand() % 2 may be
// -1.
#include <cstdlib>

struct B {
  virtual ~B() {}
};
struct X : B {};
struct Y : B {};
int main() {
  X a, b;
  Y y;
  B *p = &y;
  switch (std::rand() % 2) {
  case 0:
    p = &a;
    break;
  case 1:
    p = &b;
    break;
  }
  return static_cast<X *>(p) != nullptr;
}
