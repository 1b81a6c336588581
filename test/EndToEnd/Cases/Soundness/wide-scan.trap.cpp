// sscanf fills several elements of a wide string.
#include <cstdio>
struct B { virtual ~B() {} };
struct X : B {};
struct Y : B {};
X x;
Y y;
int main() { wchar_t w[4] = {0, 0, 0, 0}; sscanf("ab", "%ls", w); 
  B *chosen = &x;
  if (w[1] != 0)
    chosen = &y;
  return static_cast<X *>(chosen) == nullptr; // BAD
 }
