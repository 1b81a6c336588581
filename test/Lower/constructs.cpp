// RUN: %verdicts %s --whole-program -- -std=c++11 -w
// RUN: %verdicts %s --whole-program -- -std=c++23 -w
#include "../Infer/Inputs/shapes.h"
#include <cstdlib>

static Shape *early = new Square;
static Shape *once() { static Shape *made = new Circle; return made; }
struct Restore { Shape *&slot; ~Restore() { slot = early; } };
struct Wrap { Shape *shape = once(); operator Shape *() const { return shape; } };
static Wrap wrap(bool other) { Wrap w; if (other) w.shape = early; return w; }
struct Failure { Shape *shape; };
#define AS_CIRCLE(s) ((Circle *)(s))
typedef Circle *CirclePointer;

int main(int argc, char **) {
  Shape *s = early;
  (void)static_cast<Circle *>(s);      // unsafe
  (void)static_cast<Circle &>(*s);     // unsafe
  (void)CirclePointer(s);              // unsafe
  (void)reinterpret_cast<Circle *>(s); // unsafe
  (void)AS_CIRCLE(s);                  // unsafe
  (void)(Circle *)std::malloc(sizeof(Circle));

  s = once();
  { Restore r{s}; (void)(Circle *)s; } // safe
  (void)(Square *)s;                   // safe
  (void)(Circle *)(Shape *)wrap(false); // safe
  (void)(Circle *)(Shape *)wrap(true);  // unsafe

  s = once();
  try {
    Restore r{s};
    throw Failure{s};
  } catch (const Failure &f) {
    (void)(Circle *)f.shape; // safe
    (void)(Circle *)s;       // unsafe
  }

  Shape *grid[2][2] = {{once(), once()}, {once(), early}};
  (void)(Circle *)grid[1][0]; // safe
  (void)(Circle *)grid[1][1]; // unsafe

  s = once();
  if (argc > 1)
    goto skip;
  s = early;
skip:
  if (argc > 1)
    (void)(Circle *)s; // safe
}
