// A conversion to an enumeration over bool is truncated, not tested.

struct B {
  virtual ~B() {}
};
struct X : B {};
struct Y : B {};
enum Flag : bool { No, Yes };
int main() {
  X x;
  Y y;
  int n = 2;
  B *p = &x;
  if (Flag(n) == Yes)
    p = &y;
  return static_cast<X *>(p) != nullptr; // BAD
}
