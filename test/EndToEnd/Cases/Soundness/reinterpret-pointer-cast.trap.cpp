// Not listed, though reinterpret_cast to a derived class is. Exits 1 when the
// cast is reached.
#include <memory>

struct B {
  virtual ~B() {}
};
struct X : B {};
struct Y : B {};
int main() {
  std::shared_ptr<B> p = std::make_shared<Y>();
  return bool(std::reinterpret_pointer_cast<X>(p)); // BAD
}
