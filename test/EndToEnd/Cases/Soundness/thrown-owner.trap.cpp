// A thrown shared_ptr destroys its object when the handler ends.
#include <memory>
struct B { virtual ~B() {} };
struct X : B {};
struct Y : B {};
X x;
Y y;
B *g = &x; struct D { ~D() { g = &y; } }; int main() { try { throw std::make_shared<D>(); } catch (...) { g = &x; } 
  return static_cast<X *>(g) == nullptr; // BAD
 }
