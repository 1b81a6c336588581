// A string is changed through a const_cast of c_str().
#include <string>
struct B { virtual ~B() {} };
struct D : B { int d = 1; };
struct E : B { int e = 2; };
int use(B *p) { return static_cast<D *>(p)->d; } // BAD
D gd; E ge; B *g = &gd;
int main() { std::string s = "a"; const_cast<char *>(s.c_str())[0] = 'b'; if (s == "b") g = &ge; return use(g); }
