#include "classes.h"
B *current;
static X x;
static bool done = (current = &x);
int main() {
  return static_cast<X *>(current) != nullptr; // BAD
}
