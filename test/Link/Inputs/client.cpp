#include "shapes.h"

// Exits with 0 exactly if its cast is right.
int main() {
  Shape *shape = make();
  Circle *circle = static_cast<Circle *>(shape);
  return dynamic_cast<Circle *>(shape) != circle;
}
