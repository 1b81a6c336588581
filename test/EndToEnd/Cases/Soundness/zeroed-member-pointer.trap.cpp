// A pointer to a data member whose bytes are zero is not null.
#include <cstring>
struct B { virtual ~B() {} };
struct D : B { int d = 1; };
struct E : B { int e = 2; };
int use(B *p) { return static_cast<D *>(p)->d; } // BAD
D gd; E ge; B *g = &gd;
struct S { int a; }; struct H { int S::*m; };
int main() { H h; memset(&h, 0, sizeof h); if (h.m) g = &ge; return use(g); }
