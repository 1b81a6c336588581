// A first member is read through a const view of its struct, before and after a store.
struct B { virtual ~B() {} };
struct X : B {};
struct Y : B {};
X x;
Y y;
struct S { B *p; };
int main() { S s{&x}; B *const *b = reinterpret_cast<B *const *>(&s); if (!dynamic_cast<X *>(*b)) return 0; s.p = &y; 
  return static_cast<X *>(*b) == nullptr; // BAD
 }
