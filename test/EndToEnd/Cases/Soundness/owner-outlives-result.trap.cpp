// A unique_ptr argument is destroyed after the result that is discarded.
#include <memory>
struct B { virtual ~B() {} };
struct X : B {};
struct Y : B {};
X x;
Y y;
B *g = &x;
struct D { ~D() { g = &y; } };
struct T { ~T() { g = &x; } };
T f(std::unique_ptr<D>) { return {}; }
int main() {
  f(std::make_unique<D>());
  return static_cast<X *>(g) == nullptr; // BAD
}
