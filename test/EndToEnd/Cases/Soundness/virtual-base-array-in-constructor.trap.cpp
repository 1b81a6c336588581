// A constructor reads an array that the most derived class had its virtual base fill.
struct B { virtual ~B() {} };
struct X : B { int a = 1; };
struct Y : B { int b = 2; };
static X x;
static Y y;
struct T { B *t[1]; T(B *b = &x) { t[0] = b; } };
struct M : virtual T { M() {
  (void)static_cast<X *>(t[0]); // BAD
} };
struct D : M { D() : T(&y) {} };
int main() { D d; }
