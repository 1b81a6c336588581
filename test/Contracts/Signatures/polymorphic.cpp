// A type variable needs no instance for each class, of which these have 40.
// RUN: fjcheck %s --checks=fjcheck-unproven-downcast,fjcheck-signature,fjcheck-unsafe-downcast \
// RUN:   --whole-program -- 2>&1 | FileCheck %s --implicit-check-not=warning:
#include <fjcheck/signature.h>

struct Node {
  virtual ~Node() {}
  FJCHECK_TYPE("('a) -> 'a") virtual Node *clone() const = 0;
  FJCHECK_TYPE("('a) -> 'a") virtual Node *twin() const = 0;
};
#define LEAF(Name)                                                             \
  struct Name : Node {                                                         \
    Node *clone() const override { return new Name; }                          \
    Node *twin() const override { return new Name; }                           \
  };
#define FOUR(Name) LEAF(Name##0) LEAF(Name##1) LEAF(Name##2) LEAF(Name##3)
#define TWENTY(N) FOUR(N##0) FOUR(N##1) FOUR(N##2) FOUR(N##3) FOUR(N##4)
TWENTY(A) TWENTY(B)
struct Special : A00 {
  Node *clone() const override { return new Special; }
  // CHECK: :[[@LINE+1]]:{{.*}} warning: 'Special::twin' does not meet the conjunct
  Node *twin() const override { return new B00; }
};

// A function without a body is trusted.
FJCHECK_TYPE("('a, int) -> 'a") Node *copy(Node *, int);
A01 *same(A01 *node) { return static_cast<A01 *>(copy(node, 1)); }
A01 *twice() { return static_cast<A01 *>(copy(copy(new A01, 1), 2)); }
// CHECK: :[[@LINE+2]]:{{.*}} warning: 'A01' object is cast to 'B01'
// CHECK: note: by its signature, 'copy' returns the class of its argument here
B01 *other(A01 *node) { return static_cast<B01 *>(copy(node, 1)); }
// CHECK: :[[@LINE+1]]:{{.*}} warning: cast to 'A01' is not proved safe
A01 *any(Node *node) { return static_cast<A01 *>(copy(node, 1)); }
// The result may be of a subclass, and need not be of this one.
// CHECK: :[[@LINE+1]]:{{.*}} warning: cast to 'Special' is not proved safe
Special *narrower(A00 *node) { return static_cast<Special *>(copy(node, 1)); }

// The arrows of a body show that it returns one argument or the other.
FJCHECK_TYPE("(bool, 'a, 'a) -> 'a")
Node *either(bool first, Node *a, Node *b) { return first ? a : b; }
B02 *both(bool first) { return static_cast<B02 *>(either(first, new B02, new B02)); }

// Each overrider of 'clone' keeps the signature, but one of 'twin' does not.
A00 *cloned(A00 *node) { return static_cast<A00 *>(node->clone()); }
// CHECK: :[[@LINE+1]]:{{.*}} warning: {{cast to 'A00' is not proved safe|'B00' object is cast}}
A00 *twinned(A00 *node) { return static_cast<A00 *>(node->twin()); }

// A variable may stand for a field of an argument, and be given to one of the result.
struct Box { Node *item; };
FJCHECK_TYPE("(<item: 'a>) -> 'a") Node *unbox(Box *);
FJCHECK_TYPE("('a) -> <item: 'a>") Box *box(Node *);
B03 *unboxed() { return static_cast<B03 *>(unbox(new Box{new B03})); }
B03 *boxed() { Box *full = box(new B03); return full ? static_cast<B03 *>(full->item) : nullptr; }
// CHECK: :[[@LINE+1]]:{{.*}} warning: 'B03' object is cast to 'A03'
A03 *misread() { return static_cast<A03 *>(unbox(new Box{new B03})); }

// The arrows of each overrider show as much, or else its promise is not relied on.
struct Opener {
  FJCHECK_TYPE("(<item: 'a>) -> 'a") virtual Node *open(Box *box) { return box->item; }
  FJCHECK_TYPE("(<item: 'a>) -> 'a") virtual Node *swap(Box *box) { box->item = new A00; return box->item; }
};
B10 *opened(Opener &opener) { return static_cast<B10 *>(opener.open(new Box{new B10})); }
// CHECK: :[[@LINE+1]]:{{.*}} warning: {{cast to 'B10' is not proved safe|'A00' object is cast}}
B10 *swapped(Opener &opener) { return static_cast<B10 *>(opener.swap(new Box{new B10})); }

// A callback is given the class of an argument, and gives that of the result.
FJCHECK_TYPE("(('a) -> 'b, 'a) -> 'b") Node *apply(Node *(*)(Node *), Node *);
static Node *toB11(Node *) { return new B11; }
B11 *applied() { return static_cast<B11 *>(apply(toB11, new A11)); }
// CHECK: :[[@LINE+1]]:{{.*}} warning: 'B11' object is cast to 'A11'
A11 *misapplied() { return static_cast<A11 *>(apply(toB11, new A11)); }
// CHECK: :[[@LINE+2]]:{{.*}} warning: 'A12' object is cast to 'B12'
// CHECK: note: the callback is called with the class of an argument
static Node *takesB12(Node *node) { return static_cast<B12 *>(node); }
void passed() { apply(takesB12, new A12); }

// CHECK: 16 casts: 8 safe,
