// Deleting an int runs a replaced operator delete.
#include <cstdlib>
struct B { virtual ~B() {} };
struct D : B { int d = 1; };
struct E : B { int e = 2; };
int use(B *p) { return static_cast<D *>(p)->d; } // BAD
D gd; E ge; B *g = &gd;
void *operator new(size_t n) { return malloc(n); }
void operator delete(void *p) noexcept { g = &ge; free(p); }
int *q;
int main() { q = new int; g = &gd; delete q; return use(g); }
