// With elision turned off, returning a named object runs its copy constructor.
struct B { virtual ~B() {} };
struct X : B {};
struct Y : B {};
X x;
Y y;
struct S { B *p = &x; S() {} S(const S &) : p(&y) {} }; static S f() { S s; return s; } int main() { 
  return static_cast<X *>(f().p) == nullptr; // BAD
 }
