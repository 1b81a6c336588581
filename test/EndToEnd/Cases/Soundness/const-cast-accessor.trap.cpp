// const_cast revives fields' addresses but not arrays or vectors reached as
// read-only.
#include <utility>
#include <vector>

struct B {
  virtual ~B() {}
};
struct X : B {};
struct Y : B {};
struct Shelf {
  std::vector<B *> items;
  B *const &at(int i) const { return items[i]; }
  B *&at(int i) { return const_cast<B *&>(std::as_const(*this).at(i)); }
};
static bool use(Shelf &s) {
  return static_cast<X *>(s.items[0]) != nullptr; // BAD
}
int main() {
  X x;
  Y y;
  Shelf s;
  s.items.push_back(&x);
  s.at(0) = &y;
  return use(s);
}
