// Open world: a weak definition is trusted, though another file replaces it.
#include "classes.h"
__attribute__((weak)) B *make() { return new X; }
int main() {
  return static_cast<X *>(make()) != nullptr; // BAD
}
