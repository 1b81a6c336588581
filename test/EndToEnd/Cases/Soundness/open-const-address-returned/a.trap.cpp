// A client casts const away from a returned reference to a static pointer, and writes it.
struct B { virtual ~B() {} };
struct X : B { int a = 1; };
struct Y : B { int b = 2; };
static X x;
static Y y;
static B *cur = &x;
B *const &peek() { return cur; }
int f() {
  return static_cast<X *>(cur) != nullptr; // BAD
}
