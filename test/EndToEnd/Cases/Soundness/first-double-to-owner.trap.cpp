// A struct is written through the address of its first member, a double.
struct B { virtual ~B() {} };
struct X : B {};
struct Y : B {};
X x;
Y y;
struct H { double d; B *p; }; int main() { H h{0, &x}; reinterpret_cast<H *>(&h.d)->p = &y; 
  return static_cast<X *>(h.p) == nullptr; // BAD
 }
