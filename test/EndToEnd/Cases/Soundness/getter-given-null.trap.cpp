// A null field is passed to a read-only function, so its owner may still be an Empty.
struct B { virtual ~B() {} };
struct X : B { int x = 0; };
struct Y : B {};
static X gx; static Y gy;
struct O { virtual ~O() {} B *c = nullptr; };
struct Full : O { int x = 0; Full(B *b) { c = b; } }; struct Empty : O {};
struct L { L *next; }; static L l2, l1{&l2}; 
static L *slot(B *key) { L *p = &l1; while (p->next) p = p->next; return p; }
static int f(O *o) { B *c = o->c; L *d = slot(c);
 if (dynamic_cast<Y *>(c)) return 0;
 return static_cast<Full *>(o)->x + !d; // BAD
}
int main() { Full a(&gx), b(&gy); Empty e; return f(&a) + f(&b) + f(&e); }
