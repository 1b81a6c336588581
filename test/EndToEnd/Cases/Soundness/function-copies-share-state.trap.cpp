// Copies share a closure whose state is in a captured std::function, or whose
// operator() is inherited.
#include <functional>

struct B {
  virtual ~B() {}
};
struct X : B {};
struct Y : B {};
int main() {
  X x;
  Y y;
  std::function<int()> count = [n = 0]() mutable { return n++; };
  std::function<int()> a = [count] { return count(); };
  std::function<int()> b = a;
  a();
  B *p = &y;
  if (b())
    p = &x;
  return static_cast<X *>(p) != nullptr; // BAD
}
