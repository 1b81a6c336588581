// The callee destroys a trivial_abi parameter.
struct B { virtual ~B() {} };
struct X : B {};
struct Y : B {};
X x;
Y y;
B *g = &x;
struct [[clang::trivial_abi]] S { ~S() { g = &x; } }; int f(S) { return 0; }
int main() {
  f(S()), g = &y;
  return static_cast<X *>(g) == nullptr; // BAD
}
