// Correct program: a cast helper asserts that its argument is not null, and checks the tag by a call that throws.
#include <cassert>
struct B {
  int kind;
};
struct X : B {
  X() : B{1} {}
};
struct Y : B {
  Y() : B{2} {}
};
static X x;
static Y y;
static void need(B *b) {
  if (b->kind != 1)
    throw 1;
}
template <class T> T *as(B *b) {
  assert(b);
  need(b);
  return static_cast<T *>(b);
}
int main() {
  try { as<X>(&y); } catch (int) { return 0; }
  return 1;
}
