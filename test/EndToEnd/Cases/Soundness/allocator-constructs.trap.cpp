// A container is modelled whatever its allocator.
#include <vector>

struct B {
  virtual ~B() {}
};
struct X : B {};
struct Y : B {};
static X x;
static Y y;
template <class T> struct Filling {
  using value_type = T;
  Filling() = default;
  template <class U> Filling(const Filling<U> &) {}
  T *allocate(std::size_t n) { return std::allocator<T>().allocate(n); }
  void deallocate(T *p, std::size_t n) { std::allocator<T>().deallocate(p, n); }
  void construct(B **p) { *p = &y; }
};
int main() {
  std::vector<B *, Filling<B *>> v;
  v.resize(1);
  B *p = v[0] ? v[0] : &x;
  return static_cast<X *>(p) != nullptr; // BAD
}
