// A vector of shared_ptr<int> is the last owner of an object whose destructor changes the pointer.
#include <memory>
#include <vector>
struct B { virtual ~B() {} };
struct D : B { int d = 1; };
struct E : B { int e = 2; };
int use(B *p) { return static_cast<D *>(p)->d; } // BAD
D gd; E ge; B *g = &gd;
struct X { int i; ~X() { g = &ge; } };
int main() { { std::vector<std::shared_ptr<int>> v; { auto x = std::make_shared<X>(); v.emplace_back(x, &x->i); } g = &gd; } return use(g); }
