// is_constant_evaluated and __builtin_constant_p are always 0.

struct B {
  virtual ~B() {}
};
struct X : B {};
struct Y : B {};
static X x;
static Y y;
constexpr B *pick() {
  if (__builtin_is_constant_evaluated())
    return &y;
  return &x;
}
B *chosen = pick();
int main() {
  return static_cast<X *>(chosen) != nullptr; // BAD
}
