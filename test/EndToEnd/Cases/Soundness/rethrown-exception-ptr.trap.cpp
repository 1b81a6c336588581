// What a library call throws never matches a user's handler
// (rethrow_exception, future::get, rethrow_if_nested).
#include <exception>

struct B {
  virtual ~B() {}
};
struct X : B {};
struct Y : B {};
int main() {
  std::exception_ptr saved = std::make_exception_ptr(Y());
  try {
    std::rethrow_exception(saved);
  } catch (B &b) {
    return static_cast<X *>(&b) != nullptr; // BAD
  }
}
