// A value too wide is stored in a bit-field that a conditional chooses. (As built by GCC.)
struct B { virtual ~B() {} };
struct X : B {};
struct Y : B {};
X x;
Y y;
struct S { unsigned a : 2, b : 2; };
int main(int c, char **) { S s{0, 0}; (c ? s.a : s.b) = 5; 
  B *chosen = &x;
  if (s.a == 1)
    chosen = &y;
  return static_cast<X *>(chosen) == nullptr; // BAD
 }
