// Erasing a deque's first element shifts the rest, whose references in fact
// stay valid.
#include <deque>

struct B {
  virtual ~B() {}
};
struct X : B {};
struct Y : B {};
int main() {
  X x;
  Y y;
  std::deque<B *> d{&x, &y, &x};
  B *&second = d[1];
  d.erase(d.begin());
  return static_cast<X *>(second) != nullptr; // BAD
}
