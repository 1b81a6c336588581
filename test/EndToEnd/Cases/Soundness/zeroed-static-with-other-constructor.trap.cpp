// The elements of a static array keep the tag 0, though another constructor sets the tag.
struct N { int kind; N() = default; N(int k) : kind(k) {} };
struct X : N { X() : N(0) {} };
X *asX(N *n) { return n->kind == 0 ? static_cast<X *>(n) : nullptr; } // BAD
N pool[3];
int main() { X x; N five(5); asX(&x); asX(&five); return asX(&pool[1]) != nullptr; }
