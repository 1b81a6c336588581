// Legal. Exits 1 when the cast is reached.
#include <cstdlib>

struct B {
  int kind;
};
struct X : B {
  X() : B{0} {}
};
struct Y : B {
  Y() = default;
  explicit Y(char) : B{2} {}
};
static bool use(B *b) {
  if (b->kind != 0)
    return false;
  return static_cast<X *>(b) != nullptr; // BAD
}
int main() { return use(static_cast<Y *>(std::calloc(1, sizeof(Y)))); }
