// __builtin_LINE in a default argument is folded where it is declared.

struct B {
  virtual ~B() {}
};
struct X : B {};
struct Y : B {};
static int line(int n = __builtin_LINE()) { return n; }
int main() {
  X x;
  Y y;
  int first = line();
  int second = line();
  B *p = &y;
  if (first == second)
    p = &x;
  return static_cast<X *>(p) != nullptr; // BAD
}
