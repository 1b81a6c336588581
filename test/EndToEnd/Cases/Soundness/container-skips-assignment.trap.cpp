// erase and optional's operator= rebuild the element and never call its
// operator=.
#include <vector>

struct B {
  virtual ~B() {}
};
struct X : B {};
struct Y : B {};
struct Slot {
  B *owner;
  int n = 0;
  Slot(B *o) : owner(o) {}
  Slot(const Slot &) = default;
  Slot &operator=(const Slot &other) {
    n = other.n;
    return *this;
  }
};
int main() {
  X x;
  Y y;
  std::vector<Slot> v{Slot(&y), Slot(&x)};
  v.erase(v.begin());
  return static_cast<X *>(v[0].owner) != nullptr; // BAD
}
