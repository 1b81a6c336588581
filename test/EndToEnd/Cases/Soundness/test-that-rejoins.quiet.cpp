// Both arms go on to the cast, so the test is no guard and accuses nobody.
struct Node {
  const int kind;
  explicit Node(int k) : kind(k) {}
  virtual ~Node() {}
};
struct Number : Node { int value = 0; Number() : Node(0) {} };
struct Sum : Node { Sum() : Node(1) {} };
Sum sum;
Number number;
static int count;
int valueOf(Node *n) {
  if (n->kind == 0)
    ++count;
  return ((Number *)n)->value;
}
