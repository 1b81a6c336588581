// An address is thrown as void *, and the handler overwrites the tag through it.
#include <cstring>
struct B { int kind; explicit B(int k) : kind(k) {} };
struct X : B { int a = 1; X() : B(1) {} };
struct Y : B { Y() : B(2) {} };
static int use(B *b) {
  if (b->kind == 1)
    return static_cast<X *>(b) != nullptr; // BAD
  return 0;
}
int main() { X x; Y y; try { throw (void *)&y; } catch (void *p) { std::memcpy(p, &x, 4); } return use(&x) + use(&y); }
