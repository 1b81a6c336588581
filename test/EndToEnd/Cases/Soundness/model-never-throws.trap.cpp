// Models drop exceptions: string's erase, at and substring constructor;
// reserve; shared_from_this.
#include <string>

struct B {
  virtual ~B() {}
};
struct X : B {};
struct Y : B {};
int main() {
  X x;
  Y y;
  B *p = &y;
  std::string s = "ab";
  try {
    s.erase(9);
    p = &x;
  } catch (...) {
  }
  return static_cast<X *>(p) != nullptr; // BAD
}
