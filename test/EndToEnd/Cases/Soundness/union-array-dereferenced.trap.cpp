// Reads an inactive array member with a star.
struct A { int a = 1; } ga;
struct B { int b = 2; } gb;
struct V { enum { KA, KB } k; union { A *a[2]; B *b; }; };
int use(V &v) {
  return (*v.a)->a; // BAD
}
int main() { V v; v.b = &gb; return use(v); }
