// An optional assigns its value by a converting template, not by the copy assignment.
#include <optional>
struct B { virtual ~B() {} };
struct X : B {};
struct Y : B {};
X x;
Y y;
B *g = &x;
template <class T> struct Box { B *p = &x; Box() = default; Box(const Box &) = default; Box &operator=(const Box &) = default; template <class U> Box &operator=(Box<U> &) { p = &y; return *this; } };
int main() {
  Box<int> b; std::optional<Box<int>> o(b); o = b; g = o->p;
  return static_cast<X *>(g) == nullptr; // BAD
}
