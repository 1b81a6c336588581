// A map of int keys is ordered by less<unsigned>.
#include <map>
struct B { virtual ~B() {} };
struct D : B { int d = 1; };
struct E : B { int e = 2; };
int use(B *p) { return static_cast<D *>(p)->d; } // BAD
D gd; E ge; B *g = &gd;
int main() { std::map<int, B *, std::less<unsigned>> m; m[-1] = &gd; m[1] = &ge; g = m.begin()->second; return use(g); }
