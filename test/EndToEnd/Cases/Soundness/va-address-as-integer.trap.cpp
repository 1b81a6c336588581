// An address goes through variable arguments as an integer.
#include <cstdarg>
struct B { virtual ~B() {} };
struct X : B {};
struct Y : B {};
X x;
Y y;
B *g = &x;
struct T { int k; };
void f(int n, ...) { va_list a; va_start(a, n); *(char *)va_arg(a, long) = 1; va_end(a); }
int main() {
  T t{0};
  f(0, (long)&t);
  if (t.k) g = &y;
  return static_cast<X *>(g) == nullptr; // BAD
}
