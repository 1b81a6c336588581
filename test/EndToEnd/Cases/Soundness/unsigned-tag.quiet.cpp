// Correct program: a magic byte in a char array is read as unsigned char.
#include <cstring>
struct B { virtual ~B() {} };
struct X : B {};
struct Y : B {};
X x;
Y y;
int main() { char m[1] = {char(0xC3)}; const unsigned char *u = reinterpret_cast<const unsigned char *>(m); B *p = &x; if (u[0] != 0xC3) p = &y; return !static_cast<X *>(p); }
