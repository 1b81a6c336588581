// The loader picks one of two versions of a function.
struct B { virtual ~B() {} };
struct X : B {};
struct Y : B {};
X x;
Y y;
B *g = &x;
__attribute__((target("default"))) B *f() { return &x; } __attribute__((target("sse2"))) B *f() { return &y; }
int main() {
  g = f();
  return static_cast<X *>(g) == nullptr; // BAD
}
