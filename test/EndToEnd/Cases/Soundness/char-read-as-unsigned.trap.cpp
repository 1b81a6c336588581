// A negative char is read through an unsigned char pointer.
struct B { virtual ~B() {} };
struct X : B {};
struct Y : B {};
X x;
Y y;
int main() { char t[2] = {-61, 0}; unsigned char *u = (unsigned char *)t; 
  B *chosen = &x;
  if (u[0] > 127)
    chosen = &y;
  return static_cast<X *>(chosen) == nullptr; // BAD
 }
