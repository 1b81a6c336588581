// One long getter is called on two base parts of the same object.
struct B { virtual ~B() {} };
struct X : B {};
struct Y : B {};
X x;
Y y;
struct A { int v; int get() const { int w = 0; for (int i = 0; i < 2; ++i) w += i % 3; for (int i = 0; i < 3; ++i) w += i % 3; for (int i = 0; i < 4; ++i) w += i % 3; for (int i = 0; i < 5; ++i) w += i % 3; for (int i = 0; i < 6; ++i) w += i % 3; for (int i = 0; i < 7; ++i) w += i % 3; for (int i = 0; i < 8; ++i) w += i % 3; for (int i = 0; i < 9; ++i) w += i % 3; return v + (w < 0); } }; struct L : A {}; struct R : A {}; struct D : L, R {};
int use(D &d) { 
  B *chosen = &x;
  if (static_cast<L &>(d).get() != static_cast<R &>(d).get())
    chosen = &y;
  return static_cast<X *>(chosen) == nullptr; // BAD
 }
int main() { D d; d.L::v = 0; d.R::v = 1; return use(d); }
