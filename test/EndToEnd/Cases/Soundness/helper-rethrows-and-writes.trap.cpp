// A helper rethrows the current exception and changes it, and the outer handler reads it.
struct B { virtual ~B() {} };
struct D : B { int d = 1; };
struct E : B { int e = 2; };
int use(B *p) { return static_cast<D *>(p)->d; } // BAD
D gd; E ge; B *g = &gd;
struct X { B *p; };
void f() { try { throw; } catch (X &x) { x.p = &ge; } }
int main() { try { throw X{&gd}; } catch (X &x) { f(); g = x.p; } return use(g); }
