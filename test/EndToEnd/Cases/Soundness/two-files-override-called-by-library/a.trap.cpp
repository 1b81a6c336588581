// A virtual function that a library calls is an entry point only for the
// overriders of the calling file.
#include "classes.h"
struct Impl : Handler {
  bool seen = false;
  void operator()(B *b) override {
    seen = static_cast<X *>(b) != nullptr; // BAD
  }
};
Handler &handler() {
  static Impl impl;
  X x;
  impl(&x);
  return impl;
}
