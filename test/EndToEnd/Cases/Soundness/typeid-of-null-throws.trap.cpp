// typeid(*null) throws std::bad_typeid; the model goes on.
#include <typeinfo>

struct B {
  virtual ~B() {}
};
struct X : B {};
struct Y : B {};
int main() {
  Y y;
  B *p = &y, *none = nullptr;
  try {
    typeid(*none).name();
  } catch (std::bad_typeid &) {
    return static_cast<X *>(p) != nullptr; // BAD
  }
}
