// The right operand of a free operator+= is evaluated before the left.
struct B { virtual ~B() {} };
struct X : B {};
struct Y : B {};
X x;
Y y;
struct A {}; A a; B *g;
static void operator+=(A &, int) {}
static A &left() { g = &y; return a; }
static int right() { g = &x; return 0; }
int main() { left() += right(); 
  return static_cast<X *>(g) == nullptr; // BAD
 }
