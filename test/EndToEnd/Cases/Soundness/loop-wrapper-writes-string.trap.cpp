// A loop's by-value reference_wrapper writes the characters of a string.
#include <functional>
#include <string>
struct B { virtual ~B() {} };
struct X : B {};
struct Y : B {};
int main() {
  X x; Y y;
  std::string s = "a";
  for (std::reference_wrapper<char> c : s) c.get() = 'b';
  B *p = s == "b" ? (B *)&y : &x;
  (void)static_cast<X *>(p); // BAD
  return !dynamic_cast<X *>(p);
}
