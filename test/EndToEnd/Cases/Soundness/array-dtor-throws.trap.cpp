// One element's destructor throws, and the others are still destroyed.
struct B { virtual ~B() {} };
struct X : B {};
struct Y : B {};
X x;
Y y;
B *g = &x;
struct S { int k; ~S() noexcept(false) { if (k) throw 1; g = &y; } };
int main() {
  try { S a[2] = {{0}, {1}}; } catch (int) {}
  return static_cast<X *>(g) == nullptr; // BAD
}
