// What is a helper, and what keeps its own cast.
// RUN: %verdicts %s --whole-program
#include <cassert>
#include <cstdlib>

struct B {
  virtual ~B() = default;
  int kind;
  B(int kind) : kind(kind) {}
};
struct X : B {
  X() : B(1) {}
  int x = 0;
};
struct Y : B {
  Y() : B(2) {}
};
X x;
Y y;

template <class T> T *asserting(B *b) {
  assert(dynamic_cast<T *>(b) == b);
  return static_cast<T *>(b);
}
template <class T> T *aborting(B *b) {
  if (b->kind != 1)
    std::abort();
  return static_cast<T *>(b);
}
template <class T> T *throwingOrNull(B *b) {
  if (!b)
    return nullptr;
  if (b->kind != 1)
    throw 1;
  return static_cast<T *>(b);
}
template <class T> T *orFallback(B *b) { return b->kind == 1 ? static_cast<T *>(b) : &x; }
static void need(B *b) {
  if (b->kind != 1)
    throw 1;
}
template <class T> T *terminating(B *b) noexcept {
  need(b);
  return static_cast<T *>(b);
}
template <class T> T *alsoByPointer(B *b) {
  return static_cast<T *>(b); // unsafe
}
template <class T> struct Mixin : B {
  Mixin() : B(3) {}
  T &self() { return static_cast<T &>(*this); } // safe
};
struct Z : Mixin<Z> {};

void asserts() { asserting<X>(&x); }                  // safe
void aborts() { aborting<X>(&y); }                    // safe
int throws() { return throwingOrNull<X>(&y)->x; }     // safe
int fallsBack() { return orFallback<X>(&y)->x; }      // safe
void mixes() { Z().self(); }
void terminates() {
  B *b = &y;
  try {
    terminating<X>(b); // safe
  } catch (int) {
    (void)static_cast<X *>(b); // safe
  }
}
void points() {
  alsoByPointer<X>(&x); // safe
  X *(*cast)(B *) = alsoByPointer<X>;
  cast(&y);
}
