// A volatile local that nothing else can reach stays zero.
struct B { virtual ~B() {} };
struct D : B { int d = 1; };
struct E : B { int e = 2; };
int use(B *p) { return static_cast<D *>(p)->d; }
D gd; E ge; B *g = &gd;
int main() { volatile int k = 0; if (k) g = &ge; return use(g); }
