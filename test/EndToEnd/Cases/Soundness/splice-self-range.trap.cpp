// A list splices all of itself to its own end.
#include <list>
struct B { virtual ~B() {} };
struct X : B {};
struct Y : B {};
X x;
Y y;
B *g = &x;
int main() {
  std::list<B *> l{&y, &x}; l.splice(l.end(), l, l.begin(), l.end()); g = l.front();
  return static_cast<X *>(g) == nullptr; // BAD
}
