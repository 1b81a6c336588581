// Legal, and the usual shape of a read callback. Exits 1 when the cast is
// reached.
#include <cstring>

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
static void readOne(void *to) {
  int one = 1;
  std::memcpy(to, &one, sizeof one);
}
static void (*reader)(void *) = readOne;
int main() {
  Y y;
  reader(&y);
  return use(&y);
}
