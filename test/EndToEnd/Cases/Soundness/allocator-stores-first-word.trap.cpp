// An allocator stores a pointer in the first word of the record that it returns.
#include <cstdlib>
#include <cstring>
struct N { virtual ~N() {} };
struct X : N { int x = 0; } x;
struct Y : N { int y = 2; } y;
struct S { N *n; };
int use(S *s) {
  return static_cast<X *>(s->n)->x; // BAD
}
void *make(std::size_t n) { void *p = std::malloc(n); *(N **)p = &y; return p; }
int main() { S own{&x}; return use(&own) + use((S *)make(sizeof(S))); }
