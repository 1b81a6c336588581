// A sentry's destructor flushes a stream buffer that changes the pointer.
#include <iostream>
struct B { virtual ~B() {} };
struct D : B { int d = 1; };
struct E : B { int e = 2; };
int use(B *p) { return static_cast<D *>(p)->d; } // BAD
D gd; E ge; B *g = &gd;
struct S : std::streambuf { int sync() override { g = &ge; return 0; } };
int main() { S s; std::ostream o(&s); o << std::unitbuf; { std::ostream::sentry t(o); g = &gd; } return use(g); }
