// A returned reference is read before the unique_ptr argument is destroyed.
#include <memory>
struct B { virtual ~B() {} };
struct X : B {};
struct Y : B {};
X x;
Y y;
B *g = &x;
struct D { ~D() { g = &x; } }; B *&f(std::unique_ptr<D>) { return g; }
int main() {
  g = &y; B *p = f(std::make_unique<D>()); g = p;
  return static_cast<X *>(g) == nullptr; // BAD
}
