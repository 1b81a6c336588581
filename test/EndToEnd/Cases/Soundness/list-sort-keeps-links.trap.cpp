// An unmodelled list operation clobbers only the head; the other nodes keep
// their links.
#include <list>

struct B {
  virtual ~B() {}
};
struct X : B {};
struct Y : B {};
int main() {
  X x;
  Y y;
  std::list<int> l{0, 1, 3, 2};
  auto it = ++l.begin();
  l.sort();
  ++it;
  B *p = &x;
  if (*it == 2)
    p = &y;
  return static_cast<X *>(p) != nullptr; // BAD
}
