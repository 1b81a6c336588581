// A flag beside the pointer guards the cast, and is false in every link.
struct B { virtual ~B() {} };
struct X : B { int a = 1; };
struct Y : B { int b = 2; };
static X x;
static Y y;
struct H { B *p; bool isX; H *next; };
static int f(H *h) { int s = 0; for (; h; h = h->next) if (h->isX) s += static_cast<X *>(h->p)->a; return s; }
int main(int c, char **) { H *l = nullptr; for (int i = 0; i < c; ++i) l = new H{new Y, false, l}; return f(l) + x.a - 1; }
