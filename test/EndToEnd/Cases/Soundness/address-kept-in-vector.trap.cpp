// Legal. Exits 1 when the cast is reached.
#include <cstring>
#include <vector>

struct B {
  int kind;
};
struct X : B {
  X() : B{1} {}
};
struct Y : B {
  Y() : B{2} {}
};
static bool use(B *b) {
  if (b->kind != 1)
    return false;
  return static_cast<X *>(b) != nullptr; // BAD
}
int main() {
  Y y;
  int one = 1;
  std::vector<void *> targets{&y};
  std::memcpy(targets[0], &one, sizeof one);
  return use(&y);
}
