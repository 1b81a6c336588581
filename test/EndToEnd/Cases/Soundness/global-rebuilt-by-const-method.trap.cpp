// A const method rebuilds a non-const global in place.
#include <new>
struct B { virtual ~B() {} };
struct X : B { int a = 1; };
struct Y : B { int b = 2; };
static X x;
static Y y;
struct H { B *p; constexpr H(B *b) : p(b) {} B *get() const { return p; } void reset() const { new (const_cast<H *>(this)) H(&y); } };
static H h(&x);
static int f() {
  return static_cast<X *>(h.get()) != nullptr; // BAD
}
int main() { h.reset(); return f(); }
