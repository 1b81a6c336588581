// A cast helper's handler returns a fallback object instead of the argument.
struct B {
  int kind;
};
struct X : B {
  X() : B{1} {}
};
struct Y : B {
  Y() : B{2} {}
};
static X x;
static Y y;
static int use(B *b) {
  return static_cast<X *>(b) && b->kind == 2; // BAD
}
static X fallback;
static void load(B *) { throw 1; }
template <class T> T *as(B *b) {
  try {
    load(b);
    return static_cast<T *>(b);
  } catch (int) {
    return &fallback;
  }
}
int main() {
  X *p = as<X>(&x);
  return use(p == &fallback ? (B *)&y : &x);
}
