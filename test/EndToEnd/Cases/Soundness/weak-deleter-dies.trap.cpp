// The last weak_ptr destroys the deleter, and so what that captured.
#include <memory>
struct B { virtual ~B() {} };
struct X : B {};
struct Y : B {};
X x;
Y y;
B *g = &x;
struct T { ~T() { g = &y; } };
int main() {
  std::weak_ptr<int> w; { auto t = std::make_shared<T>(); std::shared_ptr<int> s(new int, [t](int *p) { delete p; }); w = s; } g = &x; w.reset();
  return static_cast<X *>(g) == nullptr; // BAD
}
