// One string literal is stored as the tail of another.
struct B { virtual ~B() {} };
struct X : B {};
struct Y : B {};
X x;
Y y;
B *g = &x;
const char *a = "xab", *b = "ab";
int main() {
  if (a + 1 == b) g = &y;
  return static_cast<X *>(g) == nullptr; // BAD
}
