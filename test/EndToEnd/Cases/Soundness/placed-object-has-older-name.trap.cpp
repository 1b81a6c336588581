// An object is rebuilt in its buffer, and written through a pointer from before.
#include <new>
struct B { virtual ~B() {} };
struct X : B { int a = 1; };
struct Y : B { int b = 2; };
static X x;
static Y y;
struct H { B *p; };
alignas(H) static char buf[sizeof(H)];
static int f(H *h) { H *n = new (buf) H; n->p = &x; h->p = &y;
  return static_cast<X *>(n->p) != nullptr; // BAD
}
int main() { return f(new (buf) H); }
