// A vector of char grows through a replaced operator new.
#include <stddef.h>
#include <cstdlib>
#include <vector>
struct B { virtual ~B() {} };
struct D : B { int d = 1; };
struct E : B { int e = 2; };
int use(B *p) { return static_cast<D *>(p)->d; } // BAD
D gd; E ge; B *g = &gd;
void *operator new(size_t n) { g = &ge; return malloc(n); }
int main() { std::vector<char> v; g = &gd; v.push_back(1); return use(g); }
