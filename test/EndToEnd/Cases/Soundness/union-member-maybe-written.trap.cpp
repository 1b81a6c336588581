// A helper assigns to one of two references, and not to the union's member.
struct A { int a = 1; } ga;
struct B { int b = 2; } gb;
struct V { enum { KA, KB } k; union { A *a; B *b; }; };
int use(V &v) {
  return v.a->a; // BAD
}
void put(bool c, A *&x, A *&y) { (c ? x : y) = &ga; }
int main() { V v; v.b = &gb; A *o; put(false, v.a, o); return use(v); }
