// A unique_ptr argument that was moved from destroys nothing.
#include <memory>
struct B { virtual ~B() {} };
struct X : B {};
struct Y : B {};
X x;
Y y;
B *g = &x;
struct D { ~D() { g = &y; } };
std::unique_ptr<D> *kept;
int f(std::unique_ptr<D> d) { kept = new std::unique_ptr<D>(std::move(d)); return 0; }
int main() {
  f(std::make_unique<D>());
  int n = f(std::make_unique<D>());
  return static_cast<X *>(g) == nullptr;
}
