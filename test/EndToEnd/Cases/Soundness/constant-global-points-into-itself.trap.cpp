// An address that a global's own initializer takes does not count as a way to
// change it.

struct B {
  virtual ~B() {}
};
struct X : B {};
struct Y : B {};
static X x;
static Y y;
struct Buffer {
  B *slot = &x;
  B **cursor = &slot;
  void put(B *p) const { *cursor = p; }
  B *get() const { return slot; }
};
static Buffer buffer;
static bool use() {
  return static_cast<X *>(buffer.get()) != nullptr; // BAD
}
int main() {
  buffer.put(&y);
  return use();
}
