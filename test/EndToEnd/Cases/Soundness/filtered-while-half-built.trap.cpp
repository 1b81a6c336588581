// Flows narrow by the tags of finished objects, even in a function that a
// base constructor calls.
#include <vector>

struct B;
static void enrol(B *b);
static std::vector<B *> plain;
struct B {
  virtual ~B() {}
  virtual bool fancy() const { return false; }

protected:
  B() { enrol(this); }
};
struct X : B {};
struct Y : B {
  bool fancy() const override { return true; }
};
static void enrol(B *b) {
  if (!b->fancy())
    plain.push_back(b);
}
static bool first() {
  return static_cast<X *>(plain[0]) != nullptr; // BAD
}
int main() {
  Y y;
  return first();
}
