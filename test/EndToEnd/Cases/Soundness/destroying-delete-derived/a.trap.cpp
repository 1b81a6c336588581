// Only a subclass has a destroying operator delete.
#include <new>
struct B { virtual ~B() {} };
struct X : B {};
struct Y : B {};
X x;
Y y;
B *g = &x;
struct R { virtual ~R() { g = &x; } };
struct S : R { void operator delete(S *, std::destroying_delete_t) {} };
int main() {
  R *r = new S;
  g = &y;
  delete r;
  return static_cast<X *>(g) == nullptr; // BAD
}
