// The constructor of an emplaced key writes the integer that it is given.
#include <map>
struct B { virtual ~B() {} };
struct X : B {};
struct Y : B {};
X x;
Y y;
B *g = &x;
struct K { K(int &n) { n = 1; } bool operator<(const K &) const { return false; } };
int main() {
  int n = 0; std::map<K, int> m; m.emplace(n, 0); if (n) g = &y;
  return static_cast<X *>(g) == nullptr; // BAD
}
