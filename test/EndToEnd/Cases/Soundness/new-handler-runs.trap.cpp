// A failed allocation runs the new handler.
#include <new>
#include <stddef.h>
struct B { virtual ~B() {} };
struct D : B { int d = 1; };
struct E : B { int e = 2; };
int use(B *p) { return static_cast<D *>(p)->d; } // BAD
D gd; E ge; B *g = &gd;
void h() { g = &ge; std::set_new_handler(nullptr); }
char *q; size_t n = size_t(1) << 60;
int main() { std::set_new_handler(h); g = &gd; q = new (std::nothrow) char[n]; return use(g); }
