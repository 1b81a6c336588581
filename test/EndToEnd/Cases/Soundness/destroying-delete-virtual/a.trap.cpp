// A destroying operator delete does not run the virtual destructor.
#include <new>
struct B { virtual ~B() {} };
struct X : B {};
struct Y : B {};
X x;
Y y;
B *g = &x;
struct S { virtual ~S() { g = &x; } void operator delete(S *, std::destroying_delete_t) {} };
int main() {
  S *s = new S; g = &y; delete s;
  return static_cast<X *>(g) == nullptr; // BAD
}
