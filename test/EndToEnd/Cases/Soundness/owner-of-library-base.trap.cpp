// A unique_ptr to std::exception destroys a subclass whose destructor changes the pointer.
#include <memory>
#include <exception>
struct B { virtual ~B() {} };
struct D : B { int d = 1; };
struct E : B { int e = 2; };
int use(B *p) { return static_cast<D *>(p)->d; } // BAD
D gd; E ge; B *g = &gd;
struct X : std::exception { ~X() { g = &ge; } };
int main() { { std::unique_ptr<std::exception> p(new X); } return use(g); }
