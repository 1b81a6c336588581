// A store to a field of a union's member is dropped, but a load through a
// pointer to that member is trusted (fields, flows and tags).

struct B {
  virtual ~B() {}
};
struct X : B {};
struct Y : B {};
struct Pair {
  B *left, *right;
};
struct Node {
  int op;
  union {
    Pair pair;
    long value;
  };
};
static bool use(const Pair &p) {
  return static_cast<X *>(p.left) != nullptr; // BAD
}
int main() {
  X x;
  Y y;
  use(Pair{&x, &x});
  Node n;
  n.pair = Pair{&x, &x};
  n.pair.left = &y;
  return use(n.pair);
}
