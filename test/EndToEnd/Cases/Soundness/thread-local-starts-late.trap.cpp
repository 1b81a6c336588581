// A thread_local is initialised before main; in fact, at its first use.

struct B {
  virtual ~B() {}
};
struct X : B {};
struct Y : B {};
static X x;
static Y y;
static B *current = &x;
thread_local B *snapshot = current;
int main() {
  current = &y;
  return static_cast<X *>(snapshot) != nullptr; // BAD
}
