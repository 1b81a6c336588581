// Legal: libstdc++ goes through these keys as 3, 2, 1.
#include <unordered_map>

struct B {
  virtual ~B() {}
};
struct X : B {};
struct Y : B {};
int main() {
  X x;
  Y y;
  std::unordered_map<int, B *> m;
  m[1] = &x;
  m[2] = &y;
  m[3] = &x;
  auto it = m.begin();
  if (it->first != 3)
    return 0;
  ++it;
  return static_cast<X *>(it->second) != nullptr; // BAD
}
