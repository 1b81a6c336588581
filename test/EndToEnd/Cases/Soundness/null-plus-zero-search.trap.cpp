// A null int pointer plus a zero count is null.
struct B { virtual ~B() {} };
struct X : B { int x = 0; };
struct Y : B {};
static int f(int *p, int n, B *b) { int *e = p + n;
 return e ? 0 : static_cast<X *>(b)->x; } // BAD
int main(int c, char **) { Y y; int a[2]; return f(a, 1, &y) + f(nullptr, c - 1, &y); }
