// A getter's answer changes when the derived constructor starts, though nothing is written.
struct B { virtual ~B() {} };
struct X : B { int x = 0; };
struct Y : B {};
static X gx; static Y gy;
struct N; struct R { N *n; virtual int k(); }; struct R2 : R { int k() override { return 0; } };
struct N { virtual int kind() { return 0; }  N(R *r) { r->n = this; if (r->k() != 0) throw 1; } };
int R::k() { return n->kind(); }
struct D : N { D(R *r, B *b) : N(r) {
 if (r->k() == 1) static_cast<X *>(b)->x = 1; // BAD
} int kind() override { return 1; } };
int main(int c, char **) { R r; R2 s; D d(c > 5 ? &s : &r, &gy); }
