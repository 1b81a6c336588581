// An item's destructor finds that its map still counts it.
#include <map>
struct B { virtual ~B() {} };
struct X : B {};
struct Y : B {};
X x;
Y y;
B *g = &x;
struct S { ~S(); };
std::map<int, S> *m;
S::~S() { if (m->size() == 1) g = &y; }
int main() {
  m = new std::map<int, S>;
  (*m)[0];
  g = &x;
  m->erase(m->begin());
  return static_cast<X *>(g) == nullptr; // BAD
}
