// A string is changed in place through const_cast while a view of it lives.
#include <string>
#include <string_view>
struct B { virtual ~B() {} };
struct X : B {};
struct Y : B {};
X x;
Y y;
static void poke(const std::string &s) { const_cast<std::string &>(s)[0] = 'b'; }
int main() { std::string s = "a"; std::string_view v = s; poke(s); 
  B *chosen = &x;
  if (v == "b")
    chosen = &y;
  return static_cast<X *>(chosen) == nullptr; // BAD
 }
