// An explicit specialisation of a variable is initialised where it is defined.
struct B { virtual ~B() {} };
struct X : B {};
struct Y : B {};
X x;
Y y;
B *g = &x;
template <class T> int v = 0; int b = (g = &x, 0); template <> int v<int> = (g = &y, 0);
int main() {
  ;
  return static_cast<X *>(g) == nullptr; // BAD
}
