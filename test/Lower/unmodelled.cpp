// What is not modelled makes the values that it can touch unknown.
// RUN: %verdicts %s --whole-program -- -std=c++20 -w
#include "../Infer/Inputs/shapes.h"
#include <atomic>
#include <csetjmp>
#include <cstdarg>
#include <cstdint>
#include <cstring>

void unseen(Shape **);
struct Holder { Shape *shape; };
static Circle circle;
static Square square;
static std::jmp_buf back;

static void fromArguments(int n, ...) {
  va_list list;
  va_start(list, n);
  (void)(Circle *)va_arg(list, Shape *); // unknown
  va_end(list);
}
static void setThroughVoid(void *slot) { *static_cast<Shape **>(slot) = &square; }
static void setThroughConst(Shape *const &slot) { const_cast<Shape *&>(slot) = &square; }

int main() {
  Shape *p = &circle;
  asm("" : "+r"(p));
  (void)(Circle *)p; // unknown

  union { Shape *a, *b; } u{&circle};
  u.b = &square;
  (void)(Circle *)u.a; // unknown

  Holder h{&circle};
  auto *same = (Holder *)(std::uintptr_t)&h; // unknown
  same->shape = &square;
  (void)(Circle *)h.shape; // unsafe

  Shape *q = &circle;
  unseen(&q);
  (void)(Circle *)q; // unknown

  Holder viaVoid{&circle}, viaConst{&circle}, viaBytes{&circle}, other{&square};
  setThroughVoid(&viaVoid);
  (void)(Circle *)viaVoid.shape; // unknown
  setThroughConst(viaConst.shape);
  (void)(Circle *)viaConst.shape; // unsafe
  for (unsigned i = 0; i != sizeof other; ++i)
    ((char *)&viaBytes)[i] = ((const char *)&other)[i];
  (void)(Circle *)viaBytes.shape; // unknown

  std::atomic<Shape *> atomic(&circle);
  atomic = &square;
  (void)(Circle *)atomic.load(); // unknown

  Shape *volatile jumped = &circle;
  if (setjmp(back)) {
    (void)(Circle *)jumped; // unknown
  } else {
    jumped = &square;
    std::longjmp(back, 1);
  }
  fromArguments(1, static_cast<Shape *>(&square));
}
