// Keeps the result of a store to a member, and later builds that member through it.
#include <new>
struct A { int a = 1; } ga;
struct B { int b = 2; } gb;
struct V { enum { KA, KB } k; union { A *a; B *b; }; };
int use(V &v) {
  return v.a->a; // BAD
}
int main() {
  V v;
  B **p = new (&v.b) B *(&gb);
  v.a = &ga;
  new (p) B *(&gb);
  return use(v);
}
