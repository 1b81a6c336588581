// A user's specialisation of std::default_delete is ignored.
#include <memory>

struct B {
  virtual ~B() {}
};
struct X : B {};
struct Y : B {};
static X x;
static Y y;
static B *current = &x;
struct Handle {};
template <> struct std::default_delete<Handle> {
  void operator()(Handle *h) const {
    current = &y;
    delete h;
  }
};
int main() {
  current = &x;
  { std::unique_ptr<Handle> h(new Handle); }
  return static_cast<X *>(current) != nullptr; // BAD
}
