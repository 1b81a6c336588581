// The sort is taken to change nothing.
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
  B *all[] = {&x, &y};
  std::vector<int> order{1, 0};
  std::sort(order.begin(), order.end());
  return static_cast<X *>(all[order[0]]) != nullptr;
}
