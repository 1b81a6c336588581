// A map value-initialises a pair, by a constructor that is a template.
#include <map>
struct B { virtual ~B() {} };
struct X : B {};
struct Y : B {};
X x;
Y y;
B *g = &x;

int main() {
  std::map<int, std::pair<B *, int>> m;
  if (m[0].first) g = &y;
  return static_cast<X *>(g) == nullptr;
}
