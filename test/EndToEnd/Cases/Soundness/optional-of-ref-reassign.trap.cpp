// An optional reference_wrapper is rebound to a local, and written through.
#include <optional>
#include <functional>
struct B { virtual ~B() {} };
struct X : B {};
struct Y : B {};
X x;
Y y;
B *g = &x;
int main() {
  B *k = &x, *l = &x; std::optional<std::reference_wrapper<B *>> o = k; o = l; l = &x; o->get() = &y; g = l;
  return static_cast<X *>(g) == nullptr; // BAD
}
