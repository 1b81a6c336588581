// A leaf class passes 'this' to its base's constructor, which casts it down too early.
struct N { virtual int kind() { return 0; }  N(N *o); };
struct D : N { int x = 0; D() : N(this) {} int kind() override { return 1; } };
N::N(N *o) {
 static_cast<D *>(o)->x = 1; // BAD
}
int main() { D d; }
