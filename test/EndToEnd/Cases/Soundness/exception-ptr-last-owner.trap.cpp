// The last exception_ptr destroys an exception whose destructor changes the pointer.
#include <exception>
struct B { virtual ~B() {} };
struct D : B { int d = 1; };
struct E : B { int e = 2; };
int use(B *p) { return static_cast<D *>(p)->d; } // BAD
D gd; E ge; B *g = &gd;
struct X { ~X() { g = &ge; } };
int main() { { std::exception_ptr p; try { throw X(); } catch (...) { p = std::current_exception(); } g = &gd; } return use(g); }
