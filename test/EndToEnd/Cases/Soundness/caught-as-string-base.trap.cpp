// An exception derived from std::string is caught as a string.
#include <string>
struct B { virtual ~B() {} };
struct D : B { int d = 1; };
struct E : B { int e = 2; };
int use(B *p) { return static_cast<D *>(p)->d; } // BAD
D gd; E ge; B *g = &gd;
struct X : std::string { };
int main() { try { throw X(); } catch (const std::string &) { g = &ge; } catch (...) {} return use(g); }
