// A new key is read back through a const reference before the pointer beside it is replaced.
struct B { virtual ~B() {} }; struct Dog : B {}; struct Cat : B {};
static Dog dog; static Cat cat;
static Dog *asDog(B *b) { return static_cast<Dog *>(b); } // BAD
struct Rec { int kind; B *p; };
void reset(Rec &r) {
  const int &kind = r.kind;
  r.kind = 0;
  int now = kind; B *old = r.p;
  r.p = &dog;
  if (now == 0) asDog(old);
}
int main() { Rec r{1, &cat}; reset(r); }
