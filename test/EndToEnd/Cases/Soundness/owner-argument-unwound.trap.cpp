// An owner passed by value is destroyed when a later argument throws.
#include <memory>
struct B { virtual ~B() {} };
struct X : B {};
struct Y : B {};
X x;
Y y;
B *g = &x; struct D { ~D() { g = &y; } };
static int fail() { throw 1; }
static void take(std::unique_ptr<D>, int) {}
int main() { try { take(std::unique_ptr<D>(new D), fail()); } catch (int) {} 
  return static_cast<X *>(g) == nullptr; // BAD
 }
