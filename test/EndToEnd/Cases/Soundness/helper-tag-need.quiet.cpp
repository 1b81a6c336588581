// Correct program: a cast helper checks the tag by a call that throws.
struct B { int k; B(int k) : k(k) {} virtual ~B() {} }; struct X : B { static const int K = 1; X() : B(1) {} }; struct Y : B { Y() : B(2) {} };
static void need(bool ok) { if (!ok) throw 1; }
template <class T> T *as(B *p) { need(p->k == T::K); return static_cast<T *>(p); }
int main() { Y y; try { as<X>(&y); } catch (int) {} }
