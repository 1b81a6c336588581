// memcpy fills two adjacent pointer members from the address of the first.
#include <cstring>
struct B { virtual ~B() {} };
struct D : B { int d = 1; };
struct E : B { int e = 2; };
int use(B *p) { return static_cast<D *>(p)->d; } // BAD
D gd; E ge; B *g = &gd;
struct H { B *a, *b; };
int main() { H h{&gd, &gd}; B *s[2] = {&gd, &ge}; memcpy(&h.a, s, 2 * sizeof(B *)); g = h.b; return use(g); }
