// Elements are destroyed first to last; C++ goes last to first.

struct B {
  virtual ~B() {}
};
struct X : B {};
struct Y : B {};
static X x;
static Y y;
static B *current = &x;
struct Restore {
  B *p;
  ~Restore() { current = p; }
};
int main() {
  { Restore steps[2] = {{&y}, {&x}}; }
  return static_cast<X *>(current) != nullptr; // BAD
}
