// A unique_ptr argument is destroyed after the temporary that follows it.
#include <memory>
struct B { virtual ~B() {} };
struct X : B {};
struct Y : B {};
X x;
Y y;
B *g = &x;
struct D { ~D() { g = &y; } };
struct T { ~T() { g = &x; } };
void f(std::unique_ptr<D>, const T &) {}
int main() {
  f(std::make_unique<D>(), T());
  return static_cast<X *>(g) == nullptr; // BAD
}
