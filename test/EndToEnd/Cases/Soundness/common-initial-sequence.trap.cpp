// A union's common first field is read through one member, and written through another.
struct B { virtual ~B() {} };
struct X : B {};
struct Y : B {};
X x;
Y y;
struct Any { int type; };
struct Key { int type; };
union Event { Any any; Key key; };
int main() {
  Event e;
  e.key.type = 1;
  const Any &any = e.any;
  int first = any.type;
  e.key.type = 2;
  B *p = &x;
  if (any.type != first) p = &y;
  return static_cast<X *>(p) != static_cast<B *>(&x); // BAD
}
