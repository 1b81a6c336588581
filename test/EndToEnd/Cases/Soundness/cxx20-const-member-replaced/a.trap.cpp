// A const field survives unseen code, which may replace its object (C++20).
#include <variant>
struct B {
  virtual ~B() {}
};
struct X : B {};
struct Y : B {};
struct Holder {
  B *const p;
  Holder(B *q) : p(q) {}
};
int main() {
  X x;
  Y y;
  std::variant<int, Holder> v;
  Holder &h = v.emplace<Holder>(&x);
  if (!dynamic_cast<X *>(h.p))
    return 0;
  v.emplace<Holder>(&y);
  return static_cast<X *>(h.p) != nullptr; // BAD
}
