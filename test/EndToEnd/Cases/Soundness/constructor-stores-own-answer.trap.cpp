// A base constructor stores what a virtual call answers; main goes on to a wrong cast.
struct B { virtual ~B() {} };
struct X : B { int x = 0; };
struct Y : B {};
struct N; static int kindOf(N *n);
struct N { virtual int kind() { return 0; }  int first; N() { first = kindOf(this); } };
struct D : N { int kind() override { return 1; } };
static int kindOf(N *n) { return n->kind(); }
int main() { D d; N *n = &d; kindOf(static_cast<D *>(n)); Y y; B *b = &y;
 return static_cast<X *>(b)->x; } // BAD
