// A cast helper is judged, listed and reported at each call of it.
// RUN: %verdicts %s --whole-program
#include "Inputs/shapes.h"
#include <cassert>

template <class T> T *cast(Shape *s) {
  assert(s->tag == T().tag);
  return static_cast<T *>(s);
}
template <class T> T *forward(Shape *s) { return cast<T>(s); }
template <class T> T *tryCast(Shape *s) {
  return T::classof(s) ? static_cast<T *>(s) : nullptr;
}

void visit(Shape *s) {
  tryCast<Circle>(s); // safe
  switch (s->tag) {
  case Kind::Circle:
    forward<Circle>(s); // safe
    break;
  case Kind::Square:
    cast<Square>(s); // safe
    break;
  case Kind::Triangle:
    cast<Square>(s); // unsafe
    break;
  }
}
