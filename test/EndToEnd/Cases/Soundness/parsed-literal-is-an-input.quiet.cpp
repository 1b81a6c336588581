// atoi, stoi, sscanf and >> give a free input, whatever they parse.
#include <cstdlib>

struct B {
  virtual ~B() {}
};
struct X : B {};
struct Y : B {};
int main() {
  X x;
  Y y;
  B *p = &y;
  if (std::atoi("1"))
    p = &x;
  return static_cast<X *>(p) != nullptr;
}
