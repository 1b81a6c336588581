// The copy of an array member throws, and the elements already made are destroyed.
struct B { virtual ~B() {} };
struct X : B {};
struct Y : B {};
X x;
Y y;
B *g = &x;
struct S { int k; bool c = false; S(int k) : k(k) {} S(const S &o) : k(o.k), c(true) { if (k) throw 1; } ~S() { if (c) g = &y; } }; struct W { S a[2]; }; W w{{0, 1}};
int main() {
  try { W v = w; g = &x; } catch (int) {}
  return static_cast<X *>(g) == nullptr; // BAD
}
