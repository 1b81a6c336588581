// Legal: the handler names std::exception. Run it without AddressSanitizer.
#include <vector>

struct B {
  virtual ~B() {}
};
struct X : B {};
struct Y : B {};
int main() {
  X x;
  Y y;
  B *p = &y;
  try {
    std::vector<long> v;
    v.reserve(1L << 58);
    p = &x;
  } catch (std::exception &) {
  }
  return static_cast<X *>(p) != nullptr; // BAD
}
