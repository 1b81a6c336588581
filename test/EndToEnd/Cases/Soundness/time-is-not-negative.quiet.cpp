// The current time is never below -1.
#include <ctime>
struct B { virtual ~B() {} };
struct D : B { int d = 1; };
struct E : B { int e = 2; };
int use(B *p) { return static_cast<D *>(p)->d; }
D gd; E ge; B *g = &gd;
int main() { if (time(nullptr) < -1) g = &ge; return use(g); }
