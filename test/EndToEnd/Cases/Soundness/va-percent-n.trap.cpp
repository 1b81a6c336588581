// vsnprintf writes through a pointer in its va_list.
#include <cstdarg>
#include <cstdio>
struct B { virtual ~B() {} };
struct X : B {};
struct Y : B {};
X x;
Y y;
B *g = &x;
void f(const char *s, ...) { char b[9]; va_list a; va_start(a, s); vsnprintf(b, 9, s, a); va_end(a); }
int main() {
  int n = 0; f("ab%n", &n); if (n) g = &y;
  return static_cast<X *>(g) == nullptr; // BAD
}
