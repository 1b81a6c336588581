// A guard's destructor changes the named owner that is being returned.
#include <memory>
struct B { virtual ~B() {} };
struct X : B {};
struct Y : B {};
X x;
Y y;
struct G { std::unique_ptr<B> &s; ~G() { if (s) s.reset(new Y); } };
static std::unique_ptr<B> make() { std::unique_ptr<B> s(new X); G g{s}; return s; }
int main() { auto p = make(); 
  return static_cast<X *>(p.get()) == nullptr; // BAD
 }
