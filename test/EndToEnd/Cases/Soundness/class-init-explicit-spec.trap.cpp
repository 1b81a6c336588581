// The member of an explicit specialisation is initialised where it is defined.
struct B { virtual ~B() {} };
struct X : B {};
struct Y : B {};
X x;
Y y;
B *g = &x;
template <class T> struct S {};
inline int b = (g = &x, 0);
template <> struct S<int> { static inline int v = (g = &y, 0); };
int main() {
  ;
  return static_cast<X *>(g) == nullptr; // BAD
}
