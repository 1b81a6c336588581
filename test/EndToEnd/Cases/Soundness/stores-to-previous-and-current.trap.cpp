// A loop sets the key of the previous record and the pointer of the current one.
struct B { virtual ~B() {} }; struct Dog : B {}; struct Cat : B {};
static Dog dog; static Cat cat;
static Dog *asDog(B *b) { return static_cast<Dog *>(b); } // BAD
struct Rec { int kind; B *p; };
void shift(Rec **v, int n) {
  Rec *prev;
  for (int i = 0; i < n; i++) {
    Rec *cur = v[i];
    if (i) { prev->kind = 0; cur->p = &dog; }
    prev = cur;
  }
}
void use(Rec &r) { if (r.kind == 0) asDog(r.p); }
int main() { Rec a{1, &cat}, b{0, &dog}; Rec *v[] = {&a, &b}; shift(v, 2); use(a); }
