// A cast helper casts in the first turn of a loop, and throws in the second.
struct B { virtual ~B() {} };
struct X : B {};
struct Y : B {};
X x;
Y y;
void again() { throw 1; }
template <class T> T *as(B *b) {
  T *t;
  for (int i = 0; i < 2; ++i) {
    if (i) again();
    t = static_cast<T *>(b);
  }
  return t;
}
int main() {
  try {
    as<X>(&y); // BAD
  } catch (int) { return 1; }
}
