// Correct program: a cast helper checks the tag by a call that throws, and has a scope guard.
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
static int depth;
struct Trace { Trace() { ++depth; } ~Trace() { --depth; } };
template <class T> T *as(B *b) {
  Trace trace;
  need(b);
  return static_cast<T *>(b);
}
int main() {
  try { as<X>(&y); } catch (int) { return 0; }
  return 1;
}
