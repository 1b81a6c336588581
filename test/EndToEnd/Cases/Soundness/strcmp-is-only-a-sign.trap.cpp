// strcmp is taken to give only -1, 0 or 1.
#include <cstring>

struct B {
  virtual ~B() {}
};
struct X : B {};
struct Y : B {};
static int order(const char *a, const char *b) { return std::strcmp(a, b); }
int main() {
  X x;
  Y y;
  B *p = &x;
  if (order("a", "d") < -1)
    p = &y;
  return static_cast<X *>(p) != nullptr; // BAD
}
