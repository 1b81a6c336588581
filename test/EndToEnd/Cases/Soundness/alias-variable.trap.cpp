// A global is written under its alias.
struct B { virtual ~B() {} };
struct X : B {};
struct Y : B {};
X x;
Y y;
B *g = &x; extern B *h __attribute__((alias("g"))); int main() { g = &x; h = &y; 
  return static_cast<X *>(g) == nullptr; // BAD
 }
