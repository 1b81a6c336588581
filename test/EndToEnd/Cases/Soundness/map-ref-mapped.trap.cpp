// A map holds a reference, which is written through.
#include <map>
struct B { virtual ~B() {} };
struct X : B {};
struct Y : B {};
X x;
Y y;
B *g = &x;
int main() {
  B *l = &x; std::map<int, B *&> m; m.emplace(1, l); m.at(1) = &y; g = l;
  return static_cast<X *>(g) == nullptr; // BAD
}
