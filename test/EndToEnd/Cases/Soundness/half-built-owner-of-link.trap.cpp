// A constructor links a member into a list, from which its owner is recovered.
#include <stddef.h>
struct Link { Link *next; };
static Link *head;
struct B { Link link; protected: B(); public: virtual ~B() {} virtual int k() { return 0; } };
struct D : B { int k() override { return 1; } int d = 1; };
struct E : D {};
int look() {
  B *b = (B *)((char *)head - offsetof(B, link));
  return static_cast<D *>(b)->d; // BAD
}
int seen;
B::B() { head = &link; seen = look(); }
int main() { new D; new E; }
