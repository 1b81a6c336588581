// memset clears a whole struct from its leading array member.
#include <cstring>
struct B { virtual ~B() {} };
struct D : B { int d = 1; };
struct E : B { int e = 2; };
int use(B *p) { return static_cast<D *>(p)->d; } // BAD
D gd; E ge; B *g = &gd;
struct H { char n[4]; int k; };
int main() { H h{"", 1}; memset(h.n, 0, sizeof h); if (!h.k) g = &ge; return use(g); }
