// An empty base copies bytes over its whole object.
#include <cstring>
struct B { virtual ~B() {} };
struct X : B {};
struct Y : B {};
X x;
Y y;
B *g = &x;
template <class D> struct Pod { void load(const D &o) { std::memcpy(this, &o, sizeof(D)); } }; struct S : Pod<S> { B *p; };
int main() {
  S a, b; a.p = &x; b.p = &y; a.load(b); g = a.p;
  return static_cast<X *>(g) == nullptr; // BAD
}
