// An element's constructor finds its vector no longer than before.
#include <vector>
struct B { virtual ~B() {} };
struct X : B {};
struct Y : B {};
X x;
Y y;
B *g = &x;
struct S { S(); };
std::vector<S> *v;
S::S() { g = v->empty() ? (B *)&y : &x; }
int main() {
  v = new std::vector<S>;
  v->resize(2);
  return static_cast<X *>(g) == nullptr; // BAD
}
