// Legal: operator[] invalidates nothing.
#include <string>
#include <string_view>

struct B {
  virtual ~B() {}
};
struct X : B {};
struct Y : B {};
int main() {
  X x;
  Y y;
  std::string s = "a";
  std::string_view view = s;
  s[0] = 'b';
  B *p = &y;
  if (view == "a")
    p = &x;
  return static_cast<X *>(p) != nullptr; // BAD
}
