// To value-initialise a base leaves its virtual base as it was built.
struct B { virtual ~B() {} };
struct X : B {};
struct Y : B {};
X x;
Y y;
B *g = &x;
struct V { int k; V() : k(1) {} }; struct M : virtual V { int m; }; struct D : M { D() : M() {} };
int main() {
  D d; if (d.k) g = &y;
  return static_cast<X *>(g) == nullptr; // BAD
}
