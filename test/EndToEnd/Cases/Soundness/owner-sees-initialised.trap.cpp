// The standard, and GCC, destroy a unique_ptr argument after storing the result.
#include <memory>
struct B { virtual ~B() {} };
struct X : B {};
struct Y : B {};
X x;
Y y;
B *g = &x;
struct D { B **p; D(B **p) : p(p) {} ~D() { *p = &y; } };
B *f(std::unique_ptr<D>) { return &x; }
int main() {
  B *p = f(std::make_unique<D>(&p));
  g = p;
  return static_cast<X *>(g) == nullptr; // BAD
}
