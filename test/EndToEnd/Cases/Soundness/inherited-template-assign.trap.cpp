// An optional assigns its value by a template that a base declares.
#include <optional>
struct B { virtual ~B() {} };
struct X : B {};
struct Y : B {};
X x;
Y y;
B *g = &x;
struct A {
  B *p = &x;
  template <class U> A &operator=(U &) { p = &y; return *this; }
};
struct S : A { using A::operator=; };
int main() {
  S s;
  std::optional<S> o(s);
  o = s;
  g = o->p;
  return static_cast<X *>(g) == nullptr; // BAD
}
