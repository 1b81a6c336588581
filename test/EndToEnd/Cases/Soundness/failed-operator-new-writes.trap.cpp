// A noexcept operator new records its failure, and returns null.
#include <stddef.h>
struct B { virtual ~B() {} };
struct X : B {};
struct Y : B {};
struct Arena { bool full = false; };
void *operator new(size_t, Arena &a) noexcept { a.full = true; return nullptr; }
int main() {
  X x; Y y; Arena a;
  if (new (a) X) return 0;
  B *p = a.full ? (B *)&y : &x;
  (void)static_cast<X *>(p); // BAD
  return !dynamic_cast<X *>(p);
}
