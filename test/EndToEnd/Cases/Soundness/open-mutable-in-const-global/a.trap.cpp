// Open world: another file writes the mutable member of a const global.
#include "classes.h"
static X x;
const Cache cache{&x};
bool use() {
  return static_cast<X *>(cache.last) != nullptr; // BAD
}
