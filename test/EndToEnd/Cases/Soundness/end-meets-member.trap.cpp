// The end of one member array is the start of the next.
struct B { virtual ~B() {} };
struct X : B {};
struct Y : B {};
X x;
Y y;
struct S { int a[2], b[2]; }; int main() { S s; 
  B *chosen = &x;
  if (s.a + 2 == s.b)
    chosen = &y;
  return static_cast<X *>(chosen) == nullptr; // BAD
 }
