// A shared_ptr to a library's class owns an object of the user's derived class.
#include <memory>
#include <string>
struct B { virtual ~B() {} };
struct X : B {};
struct Y : B {};
X x;
Y y;
B *g = &x;
struct D : std::string { ~D() { g = &y; } };
int main() {
  std::shared_ptr<std::string> s = std::make_shared<D>(); g = &x; s.reset();
  return static_cast<X *>(g) == nullptr; // BAD
}
