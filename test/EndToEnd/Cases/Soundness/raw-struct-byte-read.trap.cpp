// A byte buffer is written through a struct laid over it, and read as bytes.
struct B { virtual ~B() {} };
struct X : B {};
struct Y : B {};
X x;
Y y;
struct S { unsigned char c; }; int main() { unsigned char b[1] = {0}; reinterpret_cast<S *>(b)->c = 1; 
  B *chosen = &x;
  if (b[0] == 1)
    chosen = &y;
  return static_cast<X *>(chosen) == nullptr; // BAD
 }
