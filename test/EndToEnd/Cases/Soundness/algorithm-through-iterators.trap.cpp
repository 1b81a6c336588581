// An algorithm over numbers or strings gets its iterators by value, so it is
// taken to write nothing.
#include <algorithm>
#include <vector>

struct B {
  virtual ~B() {}
};
struct X : B {};
struct Y : B {};
int main() {
  X x;
  Y y;
  B *all[] = {&y, &x};
  std::vector<int> order{1, 0};
  std::sort(order.begin(), order.end());
  return static_cast<X *>(all[order[0]]) != nullptr; // BAD
}
