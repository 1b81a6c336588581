// A member of an anonymous structure is destroyed with its owner.
struct B { virtual ~B() {} };
struct X : B {};
struct Y : B {};
X x;
Y y;
B *g = &x;
struct G { ~G() { g = &y; } }; struct S { struct { G m; }; };
int main() {
  { S s; }
  return static_cast<X *>(g) == nullptr; // BAD
}
