// The first byte of an int is read through a const void pointer.
struct B { virtual ~B() {} };
struct X : B {};
struct Y : B {};
X x;
Y y;
static int first(const void *v) { return *static_cast<const unsigned char *>(v); }
int main() { int n = 256; 
  B *chosen = &x;
  if (first(&n) == 0)
    chosen = &y;
  return static_cast<X *>(chosen) == nullptr; // BAD
 }
