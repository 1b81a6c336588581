// What unseen library code stores in a pair or an aggregate is no inflow of
// the field.
#include <utility>
#include <variant>

struct B {
  virtual ~B() {}
};
struct X : B {};
struct Y : B {};
using Entry = std::pair<int, B *>;
static bool use(Entry &e) {
  return static_cast<X *>(e.second) != nullptr; // BAD
}
int main() {
  X x;
  Y y;
  Entry seen(1, &x);
  use(seen);
  std::variant<int, Entry> v;
  return use(v.emplace<1>(1, &y));
}
