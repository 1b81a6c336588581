// operator delete runs although the destructor throws.
struct B { virtual ~B() {} };
struct X : B {};
struct Y : B {};
X x;
Y y;
B *g = &x;
struct S { ~S() noexcept(false) { throw 1; } static void operator delete(void *) { g = &y; } };
int main() {
  S *s = new S; g = &x; try { delete s; } catch (int) {}
  return static_cast<X *>(g) == nullptr; // BAD
}
