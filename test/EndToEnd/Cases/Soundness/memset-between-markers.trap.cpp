// memset clears the members between two marker arrays, by a computed length.
#include <cstring>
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
static int use(B *b) {
  return static_cast<X *>(b) && b->kind == 2; // BAD
}
struct State {
  char start[0];
  int ready = 1;
  char end[0];
  void clear() { std::memset(start, 0, end - start); }
};
int main() {
  State s;
  s.clear();
  return use(s.ready ? (B *)&x : &y);
}
