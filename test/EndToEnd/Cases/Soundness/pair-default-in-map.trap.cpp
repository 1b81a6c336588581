// A map default-constructs a pair, whose member's constructor writes a global.
#include <map>
struct B { virtual ~B() {} };
struct X : B {};
struct Y : B {};
X x;
Y y;
B *g = &x;
struct S { S() { g = &y; } };
int main() {
  std::map<int, std::pair<S, int>> m; g = &x; m[0];
  return static_cast<X *>(g) == nullptr; // BAD
}
