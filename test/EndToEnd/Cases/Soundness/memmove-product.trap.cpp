// A helper moves two pointers, from the first member of a structure on.
#include <cstring>
struct B { virtual ~B() {} };
struct X : B {};
struct Y : B {};
X x;
Y y;
B *g = &x;
struct S { B *a, *b; }; void cp(B **d, B **s, int n) { std::memmove(d, s, n * sizeof(B *)); }
int main() {
  S s{&x, &x}, t{&y, &y}; cp(&s.a, &t.a, 2); g = s.b;
  return static_cast<X *>(g) == nullptr; // BAD
}
