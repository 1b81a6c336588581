// A helper writes a string through a view of it.
#include <string>
#include <string_view>
struct B { virtual ~B() {} };
struct X : B {};
struct Y : B {};
X x;
Y y;
B *g = &x;
void up(std::string_view v) { const_cast<char *>(v.data())[0] = 'b'; }
int main() {
  std::string s = "a"; up(s); if (s == "b") g = &y;
  return static_cast<X *>(g) == nullptr; // BAD
}
