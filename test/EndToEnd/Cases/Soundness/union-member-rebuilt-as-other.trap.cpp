// Builds one member at the address of another.
#include <new>
struct A { int a = 1; } ga;
struct B { int b = 2; } gb;
struct V { enum { KA, KB } k; union { A *a; B *b; }; };
int use(V &v) {
  return v.a->a; // BAD
}
int main() { V v; new (&v.a) B *(&gb); return use(v); }
