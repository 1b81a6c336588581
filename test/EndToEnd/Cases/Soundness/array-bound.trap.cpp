// Not listed: the bound of a variable-length array is never lowered.

struct B {
  virtual ~B() {}
};
struct X : B {};
struct Y : B {};
static int length(X *) { return 1; }
int main() {
  Y y;
  B *p = &y;
  int cells[length(static_cast<X *>(p))]; // BAD
  return cells[0] = 0;
}
