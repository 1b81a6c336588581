// An entry point may get anything in its public pointer fields, but those of
// a pair, a list or a map are left out.
#include "classes.h"
#include <utility>
std::pair<int, B *> standard() { return {0, new X}; }
bool use(const std::pair<int, B *> &entry) {
  return static_cast<X *>(entry.second) != nullptr; // BAD
}
