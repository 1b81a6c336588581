// A helper clears a structure, given the address of its first member.
#include <cstring>
struct B { virtual ~B() {} };
struct X : B {};
struct Y : B {};
X x;
Y y;
B *g = &x;
struct S { int a, b; };
void clear(int *p, int n) { std::memset(p, 0, n); }
int main() {
  S s{1, 1};
  clear(&s.a, sizeof s);
  if (!s.b) g = &y;
  return static_cast<X *>(g) == nullptr; // BAD
}
