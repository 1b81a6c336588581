// A class's operator delete keeps the block that it is given, as a free list does.

struct B { virtual ~B() {} };
struct X : B {};
struct Y : B {};
void *spare;
struct Node { int n = 1; static void operator delete(void *block) { spare = block; } };
int main() {
  X x; Y y;
  Node *n = new Node;
  void *block = n;
  delete n;
  B *p = spare == block ? (B *)&y : &x;
  (void)static_cast<X *>(p); // BAD
  return !dynamic_cast<X *>(p);
}
