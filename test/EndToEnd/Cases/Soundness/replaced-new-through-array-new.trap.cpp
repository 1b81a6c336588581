// The library's operator new[] runs a replaced operator new.
#include <stddef.h>
#include <cstdlib>
struct B { virtual ~B() {} };
struct D : B { int d = 1; };
struct E : B { int e = 2; };
int use(B *p) { return static_cast<D *>(p)->d; } // BAD
D gd; E ge; B *g = &gd;
void *operator new(size_t n) { g = &ge; return malloc(n); }
void *q;
int main() { g = &gd; q = new int[2]; return use(g); }
