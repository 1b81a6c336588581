// The list that is walked holds only nulls; another list holds the other class.
struct B { virtual ~B() {} };
struct X : B { int a = 1; };
struct Y : B { int b = 2; };
static X x;
static Y y;
struct H { B *p; H *next; };
static H *used, *spare;
static int f() { int s = 0; for (H *h = used; h; h = h->next) if (X *r = static_cast<X *>(h->p)) s += r->a; return s; }
int main(int c, char **) { for (int i = 0; i < c; ++i) { used = new H{nullptr, used}; spare = new H{new Y, spare}; } return f() + x.a - 1; }
