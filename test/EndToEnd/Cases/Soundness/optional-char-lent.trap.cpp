// An optional<char> is assigned while a reference to its value is held.
#include <optional>
struct B { virtual ~B() {} };
struct D : B { int d = 1; };
struct E : B { int e = 2; };
int use(B *p) { return static_cast<D *>(p)->d; } // BAD
D gd; E ge; B *g = &gd;
int main() { std::optional<char> v('a'); char &c = *v; c = 0; v = 'b'; if (c) g = &ge; return use(g); }
