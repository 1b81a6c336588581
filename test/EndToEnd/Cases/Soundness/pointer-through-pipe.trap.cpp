// A pointer is sent through a pipe, read back and written through.
#include <unistd.h>
struct B { virtual ~B() {} };
struct D : B { int d = 1; };
struct E : B { int e = 2; };
int use(B *p) { return static_cast<D *>(p)->d; } // BAD
D gd; E ge; B *g = &gd;
struct H { B *p; };
int main() { int f[2]; pipe(f); H h{&gd}; H *q = &h, *r; write(f[1], &q, sizeof q); read(f[0], &r, sizeof r); h.p = &gd; r->p = &ge; g = h.p; return use(g); }
