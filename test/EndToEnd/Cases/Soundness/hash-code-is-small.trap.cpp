// hash_code is the class's index, and arithmetic on it is trusted.
#include <typeinfo>

struct B {
  virtual ~B() {}
};
struct X : B {};
struct Y : B {};
int main() {
  X x;
  Y y;
  B *p = &x;
  if (typeid(X).hash_code() > 100000)
    p = &y;
  return static_cast<X *>(p) != nullptr; // BAD
}
