// An empty span's end is null plus zero, which is null.
struct B { virtual ~B() {} };
struct X : B { int x = 0; };
struct Y : B {};
struct I { int v; }; struct S { I *p; int n; I *end() { return p + n; } };
static int f(S *s, B *b) {
 return s->end() == nullptr ? static_cast<X *>(b)->x : 0; } // BAD
int main(int c, char **) { Y y; I a[2]; S s{nullptr, c - 1}, t{a, 2}; return f(&t, &y) + f(&s, &y); }
