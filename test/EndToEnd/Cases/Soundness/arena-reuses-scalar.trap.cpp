// An arena's operator new builds a second int in the place of the first.
#include <stddef.h>
struct B { virtual ~B() {} };
struct X : B {};
struct Y : B {};
struct Arena { alignas(8) unsigned char bytes[64]; };
void *operator new(size_t, Arena &a) { return a.bytes; }
int main() {
  X x; Y y; Arena a;
  int *first = new (a) int(1);
  new (a) int(2);
  B *p = *first == 2 ? (B *)&y : &x;
  (void)static_cast<X *>(p); // BAD
  return !dynamic_cast<X *>(p);
}
