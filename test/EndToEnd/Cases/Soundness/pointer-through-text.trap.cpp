// A pointer is printed with %p, scanned back and written through.
#include <cstdio>
struct B { virtual ~B() {} };
struct D : B { int d = 1; };
struct E : B { int e = 2; };
int use(B *p) { return static_cast<D *>(p)->d; } // BAD
D gd; E ge; B *g = &gd;
struct H { B *p; };
int main() { B *l = &gd; char b[32]; snprintf(b, 32, "%p", &l); B **r; sscanf(b, "%p", &r); l = &gd; *r = &ge; g = l; return use(g); }
