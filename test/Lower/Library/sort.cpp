// A comparison is judged with the elements that it is given. Where the library's
// way to it is too long to follow, the fault is still not called safe.
// RUN: fjcheck --whole-program %s -- 2>&1 | grep '0 safe, 1 unsafe'
// RUN: fjcheck --whole-program %s -- -stdlib=libc++ 2>&1 | grep '1 cast: 0 safe, 0 unsafe, 0 required, 1 unknown'
#include "../../Infer/Inputs/shapes.h"
#include <algorithm>
#include <vector>

static Circle circle;
static Square square;

void sorting() {
  std::vector<Shape *> all{&circle, &square};
  std::sort(all.begin(), all.end(), [](Shape *a, Shape *b) {
    return ((Circle *)a)->radius < int(b->tag);
  });
}
