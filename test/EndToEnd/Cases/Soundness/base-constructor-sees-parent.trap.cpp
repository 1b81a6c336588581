// A base constructor tests the tag of a half-built parent, and keeps the parent.
struct W { int kind; W *window = nullptr; protected: W(int k, W *p) : kind(k) { if (p && p->kind == 2) window = p; } };
struct Leaf : W { Leaf(W *p) : W(1, p) {} };
struct Win : W { int n = 0; Win() : W(2, nullptr) {} };
struct Pop : W { Leaf l; Pop() : W(2, nullptr), l(this) { kind = 3; } };
static int f(W *w) {
  return static_cast<Win *>(w->window) != nullptr; // BAD
}
int main() { Win w; Leaf l(&w); Pop p; return f(&l) + f(&p.l); }
