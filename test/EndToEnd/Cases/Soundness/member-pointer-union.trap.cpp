// Pointers to two members of one union compare equal. (As built by GCC.)
struct B { virtual ~B() {} };
struct X : B {};
struct Y : B {};
X x;
Y y;
union U { int a; int b; }; int main() { 
  B *chosen = &x;
  if (&U::a == &U::b)
    chosen = &y;
  return static_cast<X *>(chosen) == nullptr; // BAD
 }
