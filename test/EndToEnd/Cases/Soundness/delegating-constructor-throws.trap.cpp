// When a delegating constructor's body throws, the destructor runs.

struct B {
  virtual ~B() {}
};
struct X : B {};
struct Y : B {};
static X x;
static Y y;
static B *current = &x;
struct Guard {
  Guard() {}
  Guard(int) : Guard() { throw 1; }
  ~Guard() { current = &y; }
};
int main() {
  current = &x;
  try {
    Guard g(1);
  } catch (int) {
  }
  return static_cast<X *>(current) != nullptr; // BAD
}
