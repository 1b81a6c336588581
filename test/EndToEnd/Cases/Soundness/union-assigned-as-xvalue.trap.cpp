// Assigns a whole union through std::move.
#include <utility>
struct A { int a = 1; } ga;
struct B { int b = 2; } gb;
union U { A *a; B *b; };
struct V { enum { KA, KB } k; U u; };
int use(V &v) {
  return v.u.a->a; // BAD
}
int main() { V v, w; v.u.a = &ga; w.u.b = &gb; std::move(v.u) = w.u; return use(v); }
