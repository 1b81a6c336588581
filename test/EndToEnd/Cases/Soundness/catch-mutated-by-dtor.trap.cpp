// A local's destructor in a handler rethrows the exception and writes to it.
struct B { virtual ~B() {} };
struct X : B {};
struct Y : B {};
X x;
Y y;
struct E { B *p; }; struct G { ~G() { try { throw; } catch (E &e) { e.p = &y; } } };
int main() { try { throw E{&x}; } catch (E &e) { { G g{}; } 
  return static_cast<X *>(e.p) == nullptr; // BAD
 } }
