// A shared_ptr to a library's class without a model owns an object of the user's.
#include <memory>
#include <mutex>
struct B { virtual ~B() {} };
struct X : B {};
struct Y : B {};
X x;
Y y;
B *g = &x;
struct D : std::mutex { ~D() { g = &y; } };
int main() {
  std::shared_ptr<std::mutex> s(new D);
  g = &x;
  s.reset();
  return static_cast<X *>(g) == nullptr; // BAD
}
