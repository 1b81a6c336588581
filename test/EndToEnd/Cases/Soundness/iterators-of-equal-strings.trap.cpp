// Views of two equal strings begin at different addresses.
#include <string>
#include <string_view>
struct B { virtual ~B() {} };
struct X : B {};
struct Y : B {};
X x;
Y y;
int main() {
  std::string a = "abc", b = a;
  std::string_view v = a, w = b;
  B *p = &x;
  if (v.begin() != w.begin()) p = &y;
  return static_cast<X *>(p) != static_cast<B *>(&x); // BAD
}
