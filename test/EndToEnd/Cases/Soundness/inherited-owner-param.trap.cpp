// The unique_ptr given to an inherited constructor is destroyed once.
#include <memory>
struct B { virtual ~B() {} };
struct X : B {};
struct Y : B {};
X x;
Y y;
B *g = &x;
int n; struct D { ~D() { ++n; } }; struct A { A(std::unique_ptr<D>) {} }; struct S : A { using A::A; };
int main() {
  S s(std::make_unique<D>()); if (n == 1) g = &y;
  return static_cast<X *>(g) == nullptr; // BAD
}
