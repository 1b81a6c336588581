// A struct is read through a may_alias header, as with sockaddr, before and after a store.
struct B { virtual ~B() {} };
struct X : B {};
struct Y : B {};
X x;
Y y;
struct __attribute__((may_alias)) Generic { short family; };
struct Inet { short family, port; };
int main() {
  Inet in{2, 0};
  Generic *g = reinterpret_cast<Generic *>(&in);
  int first = g->family;
  in.family = 3;
  B *p = &x;
  if (g->family != first) p = &y;
  return static_cast<X *>(p) != static_cast<B *>(&x); // BAD
}
