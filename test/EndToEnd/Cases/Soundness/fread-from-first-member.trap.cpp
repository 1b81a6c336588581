// fread fills a whole struct from the address of its first member.
#include <cstdio>
struct B { virtual ~B() {} };
struct D : B { int d = 1; };
struct E : B { int e = 2; };
int use(B *p) { return static_cast<D *>(p)->d; } // BAD
D gd; E ge; B *g = &gd;
struct H { int a; int k; };
int main() { H h{0, 0}; FILE *f = tmpfile(); fputs("abcdefgh", f); rewind(f); fread(&h.a, sizeof h, 1, f); if (h.k) g = &ge; return use(g); }
