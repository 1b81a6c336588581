// A destructor that Clang has not declared is made of its members' destructors,
// however many they are.
// RUN: %verdicts %s --whole-program
#include "../Infer/Inputs/shapes.h"
#include <memory>

static Circle circle;
static Square square;
static Shape *current;

struct Swap {
  ~Swap() { current = &square; }
};
struct Wide {
  Swap a, b, c, d, e, f, g, h, i, j, k, l;
};

void release(std::shared_ptr<Wide> &owner) {
  current = &circle;
  owner.reset();
  (void)(Circle *)current; // unknown
}
