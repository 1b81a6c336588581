// A pointer to a union's bytes is read after a store to its other member.
struct B { virtual ~B() {} };
struct X : B {};
struct Y : B {};
X x;
Y y;
union U { unsigned char c[4]; int i; };
int main() { U u; u.c[0] = 0; unsigned char *c = u.c; u.i = 1; 
  B *chosen = &x;
  if (c[0] == 1)
    chosen = &y;
  return static_cast<X *>(chosen) == nullptr; // BAD
 }
