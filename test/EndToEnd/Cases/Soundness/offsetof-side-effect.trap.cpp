// The index in an offsetof is a call that changes a global.
#include <cstddef>
struct B { virtual ~B() {} };
struct X : B {};
struct Y : B {};
X x;
Y y;
struct S { int a[4]; }; B *g = &x; static int f() { g = &y; return 1; }
int main() { (void)offsetof(S, a[f()]); 
  return static_cast<X *>(g) == nullptr; // BAD
 }
