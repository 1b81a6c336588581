// The unique_ptr given to a std::function lives to the end of the full-expression.
#include <memory>
#include <functional>
struct B { virtual ~B() {} };
struct X : B {};
struct Y : B {};
X x;
Y y;
B *g = &x;
struct D { ~D() { g = &y; } };
int main() {
  std::function<int(std::unique_ptr<D>)> f = [](std::unique_ptr<D> &&) { return 0; }; f(std::make_unique<D>()), g = &x;
  return static_cast<X *>(g) == nullptr; // BAD
}
