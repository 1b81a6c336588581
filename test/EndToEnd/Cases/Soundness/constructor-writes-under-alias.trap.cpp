// A constructor sets many fields, then overwrites one that it reads through another pointer.
struct B { virtual ~B() {} };
struct X : B { int x = 0; };
struct Y : B {};
struct V { B *p; };
struct H : V { int a, b, c, d, e, f, g; void put(B *v) { p = v; }
 H(V *o, B *x, B *v) { a = 1; b = 1; c = 1; d = 1; e = 1; f = 1; g = 1; p = x; if (!dynamic_cast<X *>(o->p)) return; p = v;
 static_cast<X *>(o->p)->x = 1; } }; // BAD
int main() { X x; Y y; H h(&h, &x, &y); }
