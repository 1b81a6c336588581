// Open world: another file calls the operator-> that holds the cast.
struct X; struct B { virtual ~B() {} X *operator->(); }; struct X : B { int v = 0; }; struct Y : B {};
X *B::operator->() { return static_cast<X *>(this); } // BAD
int main() { X x; B &b = x; return b->v; }
