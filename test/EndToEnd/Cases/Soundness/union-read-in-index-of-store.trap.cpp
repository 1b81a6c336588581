// Reads an inactive member in the index of the store that activates it.
struct A { int a = 1; } ga;
struct B { int b = 2; } gb;
struct V { enum { KA, KB } k; union { A *a[2]; B *b; }; };
int seen;
int slot(V &v) {
  seen = v.a[0]->a; // BAD
  return 0;
}
int main() { V v; v.b = &gb; v.a[slot(v)] = &ga; return seen; }
