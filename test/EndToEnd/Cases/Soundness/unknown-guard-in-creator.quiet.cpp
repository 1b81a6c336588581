// A guard that is not understood counts as no guard in the function that made
// the object (also typeid names, variant::index, an atomic or a double).
#include <string>

struct B {
  virtual ~B() {}
  virtual std::string name() const = 0;
};
struct X : B {
  std::string name() const override { return "x-thing"; }
};
struct Y : B {
  std::string name() const override { return "y-thing"; }
};
int main() {
  Y y;
  B *p = &y;
  if (p->name().find("x-") != 0)
    return 0;
  return static_cast<X *>(p) != nullptr;
}
