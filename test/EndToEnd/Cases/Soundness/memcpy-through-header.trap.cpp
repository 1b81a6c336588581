// A whole struct is copied through a pointer to its first member.
#include <cstring>
struct B { virtual ~B() {} };
struct X : B { int a = 1; };
struct Y : B { int b = 2; };
static X x;
static Y y;
struct Hd { int n; };
struct H { Hd h; B *p; };
static void copy(Hd *d, const Hd *s, unsigned n) { std::memcpy(d, s, n); }
static int f(H *d, const H *s) { d->p = &x; copy(&d->h, &s->h, sizeof(H));
  return static_cast<X *>(d->p) != nullptr; // BAD
}
int main() { H a{{1}, &x}, b{{2}, &y}; return f(&a, &b); }
