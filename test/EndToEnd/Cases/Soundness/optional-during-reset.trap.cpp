// A value's destructor finds its optional already empty.
#include <optional>
struct B { virtual ~B() {} };
struct X : B {};
struct Y : B {};
X x;
Y y;
B *g = &x;
struct S { ~S(); };
std::optional<S> *o;
S::~S() { if (!*o) g = &y; }
int main() {
  o = new std::optional<S>(std::in_place);
  g = &x;
  o->reset();
  return static_cast<X *>(g) == nullptr; // BAD
}
