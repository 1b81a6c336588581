// A const global keeps its first value in a mutable array, or a mutable field
// written by address.

struct B {
  virtual ~B() {}
};
struct X : B {};
struct Y : B {};
static X x;
static Y y;
struct Cache {
  mutable B *slot[1];
  void put(B *p) const { slot[0] = p; }
};
static const Cache cache{{&x}};
static bool use() {
  return static_cast<X *>(cache.slot[0]) != nullptr; // BAD
}
int main() {
  cache.put(&y);
  return use();
}
