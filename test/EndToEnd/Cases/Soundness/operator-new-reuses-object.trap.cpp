// An operator new of the user's builds the new object over a live one.
#include <new>
#include <stddef.h>
struct B { virtual ~B() {} };
struct D : B { int d = 1; };
struct E : B { int e = 2; };
int use(B *p) { return static_cast<D *>(p)->d; } // BAD
D gd; E ge; B *g = &gd;
struct H { B *p; }; void *operator new(size_t, H *at) { return at; }
int main() { H h{&gd}; new (&h) H{&ge}; g = h.p; return use(g); }
