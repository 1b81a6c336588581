// A stored void * points to storage in which an object of another class is then built.
#include <new>
struct B { virtual ~B() {} };
struct X : B { int a = 1; };
struct Y : B { int b = 2; };
static X x;
static Y y;
struct H { void *p; };
static int look(H &h) {
  return static_cast<X *>(h.p) != nullptr; // BAD
}
static void morph(void *b) { new (b) Y; }
int main() { X *o = new X; H h{o}; o->~X(); morph(h.p); return look(h); }
