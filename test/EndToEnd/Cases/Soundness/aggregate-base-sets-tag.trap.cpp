// What a base's constructor or copy stores during aggregate initialisation is
// left out of the tag. Exits 1 when the cast is reached.

struct B {
  B() = default;
  B(int k) : kind(k) {}
  int kind = 2;
};
struct X : B {
  X() : B(1) {}
};
struct Y : B {
  int n;
};
static bool use(B *b) {
  if (b->kind != 1)
    return false;
  return static_cast<X *>(b) != nullptr; // BAD
}
int main() {
  Y y{{1}, 0};
  return use(&y);
}
