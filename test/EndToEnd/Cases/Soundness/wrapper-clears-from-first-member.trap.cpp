// A wrapper of memset clears a whole struct from the address of its first member.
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
struct Header { int size, ready; };
static void zero(void *p, std::size_t n) { std::memset(p, 0, n); }
int main() {
  Header h{1, 1};
  zero(&h.size, sizeof h);
  return use(h.ready ? (B *)&x : &y);
}
