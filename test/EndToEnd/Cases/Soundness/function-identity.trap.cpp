// A function and its alias have one address.
struct B { virtual ~B() {} };
struct X : B {};
struct Y : B {};
X x;
Y y;
template <int> static void f() {} void g() {} extern "C" void h() __attribute__((alias("_Z1gv"))); int main() { void (*volatile a)() = g; void (*b)() = h, (*c)() = g; 
  B *chosen = &x;
  if (b == c)
    chosen = &y;
  return static_cast<X *>(chosen) == nullptr; // BAD
 }


