// An element's destructor finds its vector already shorter.
#include <vector>
struct B { virtual ~B() {} };
struct X : B {};
struct Y : B {};
X x;
Y y;
B *g = &x;
struct S { ~S(); }; std::vector<S> *v; S::~S() { if (v->empty()) g = &y; }
int main() {
  v = new std::vector<S>(1); g = &x; v->pop_back();
  return static_cast<X *>(g) == nullptr; // BAD
}
