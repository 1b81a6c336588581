// A small trivially copyable argument is a copy of the temporary that was built.
struct B { virtual ~B() {} };
struct X : B {};
struct Y : B {};
X x;
Y y;
B *g = &x;
struct S; S *last; struct S { B *p; S() : p(&y) { last = this; } }; void f(S s) { s.p = &x; g = last->p; }
int main() {
  f(S());
  return static_cast<X *>(g) == nullptr; // BAD
}
