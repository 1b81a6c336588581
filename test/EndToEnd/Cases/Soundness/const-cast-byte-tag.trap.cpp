// Casting const away from a character type, such as a uint8_t tag, is not
// noticed.
#include <cstdint>

struct B {
  explicit B(uint8_t k) : kind(k) {}
  virtual ~B() {}
  const uint8_t &tag() const { return kind; }
  uint8_t kind;
};
struct X : B {
  X() : B(1) {}
};
struct Y : B {
  Y() : B(2) {}
};
static bool use(B *b) {
  if (b->kind != 1)
    return false;
  return static_cast<X *>(b) != nullptr; // BAD
}
int main() {
  Y y;
  const_cast<uint8_t &>(y.tag()) = 1;
  return use(&y);
}
