// A temporary of the assigning helper stores another member as it dies.
struct A { int a = 1; } ga;
struct B { int b = 2; } gb;
struct V { enum { KA, KB } k; union { A *a; B *b; }; };
int use(V &v) {
  return v.a->a; // BAD
}
struct G { V &v; ~G() { v.b = &gb; } };
A *id(const G &) { return &ga; }
void put(A *&x, V &v) { x = id(G{v}); }
int main() { V v; v.a = &ga; put(v.a, v); return use(v); }
