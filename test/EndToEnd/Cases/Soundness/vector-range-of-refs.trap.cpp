// A vector of reference_wrapper is built from a range, and written through.
#include <vector>
#include <functional>
struct B { virtual ~B() {} };
struct X : B {};
struct Y : B {};
X x;
Y y;
B *g = &x;
int main() {
  B *a[1] = {&x}; std::vector<std::reference_wrapper<B *>> v(a, a + 1); v[0].get() = &y; g = a[0];
  return static_cast<X *>(g) == nullptr; // BAD
}
