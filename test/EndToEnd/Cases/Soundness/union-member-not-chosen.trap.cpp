// A conditional picks another place than the union's member to build in.
#include <new>
struct A { int a = 1; } ga;
struct B { int b = 2; } gb;
struct V { enum { KA, KB } k; union { A *a; B *b; }; };
int use(V &v) {
  return v.a->a; // BAD
}
volatile bool c = false;
int main() { V v; v.b = &gb; A *o; new (&(c ? v.a : o)) A *(&ga); return use(v); }
