// A const smart pointer is emptied by std::move, though it is really copied.
#include <memory>
#include <vector>

struct B {
  virtual ~B() {}
};
struct X : B {};
struct Y : B {};
int main() {
  X x;
  const std::shared_ptr<B> s = std::make_shared<Y>();
  std::vector<std::shared_ptr<B>> v;
  v.emplace_back(std::move(s));
  B *p = s ? s.get() : &x;
  return static_cast<X *>(p) != nullptr; // BAD
}
