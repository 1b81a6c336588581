// A wrapper of realloc turns one record into another.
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
void *grow(T *t, std::size_t n) { return std::realloc(t, n); }
int main() {
  S own{&x};
  T *t = (T *)std::malloc(sizeof(T));
  t->m = &y;
  return use(&own) + use((S *)grow(t, sizeof(S)));
}
