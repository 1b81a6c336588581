// While a global is constructed, a callee writes its field by the name of the global.
struct B { virtual ~B() {} };
struct X : B { int a = 1; };
struct Y : B { int b = 2; };
static X x;
static Y y;
struct H { B *p; H(); };
extern H h;
static void poke() { h.p = &y; }
H::H() { p = &x; poke();
  (void)static_cast<X *>(p); // BAD
}
H h;
int main() {}
