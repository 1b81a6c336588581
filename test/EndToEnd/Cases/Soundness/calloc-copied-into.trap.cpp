// Copies another record's bytes into storage from calloc.
#include <cstdlib>
#include <cstring>
struct N { virtual ~N() {} };
struct X : N { int x = 0; } x;
struct Y : N { int y = 2; } y;
struct S { N *n; };
int use(S *s) {
  return static_cast<X *>(s->n)->x; // BAD
}
struct T { N *m; };
int main() {
  S own{&x};
  T t{&y};
  void *p = std::calloc(1, sizeof(S));
  std::memcpy(p, &t, sizeof t);
  return use(&own) + use((S *)p);
}
