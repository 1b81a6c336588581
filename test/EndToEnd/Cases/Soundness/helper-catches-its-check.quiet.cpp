// Correct program: a cast helper catches its own failed check, and returns null.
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
static void need(B *b) {
  if (b->kind != 1)
    throw 1;
}
template <class T> T *as(B *b) {
  try {
    need(b);
    return static_cast<T *>(b);
  } catch (int) {
    return nullptr;
  }
}
int main() { return as<X>(&y) != nullptr; }
