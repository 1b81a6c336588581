// Two cases of a 128-bit switch have the same low half.
struct B { virtual ~B() {} };
struct X : B {};
struct Y : B {};
X x;
Y y;
B *g = &x;
int main() {
  __int128 k = (__int128)1 << 64; switch (k) { case 0: break; case (__int128)1 << 64: g = &y; }
  return static_cast<X *>(g) == nullptr; // BAD
}
