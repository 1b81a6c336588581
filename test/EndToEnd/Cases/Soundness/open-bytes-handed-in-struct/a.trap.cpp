// Unseen code gets a void * to an object of an internal class inside a struct, and overwrites its tag.
namespace { struct B { int kind; }; struct X : B { X() { kind = 1; } }; struct Y : B { Y() { kind = 2; } }; X x; Y y; }
struct Buf { void *p; unsigned n; };
void load(Buf *);
static int use(B *b) {
  if (b->kind == 1)
    return static_cast<X *>(b) != nullptr; // BAD
  return 0;
}
int f(int c) { Buf b{&y, sizeof y}; load(&b); return use(c ? (B *)&x : &y); }
