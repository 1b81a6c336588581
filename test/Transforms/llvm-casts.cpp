// LLVM's casts are several helpers deep. Each call is judged, wherever the
// header is found and whether or not it asserts.
// RUN: %verdicts %s --whole-program -- -std=c++17 -isystem %llvm_headers -DNDEBUG
// RUN: %verdicts %s --whole-program -- -std=c++17 -I %llvm_headers
#include "llvm/Support/Casting.h"
using namespace llvm;

struct Node {
  enum Kind { IsNumber, IsSum };
  const Kind kind;
  explicit Node(Kind kind) : kind(kind) {}
  virtual ~Node() = default;
};
struct Number : Node {
  int value = 0;
  Number() : Node(IsNumber) {}
  static bool classof(const Node *n) { return n->kind == IsNumber; }
};
struct Sum : Node {
  Sum() : Node(IsSum) {}
  static bool classof(const Node *n) { return n->kind == IsSum; }
};

Node *guarded(Node *n) {
  return isa<Number>(n) ? cast<Number>(n) : nullptr; // safe
}
Node *wronglyGuarded(Node *n) {
  return isa<Sum>(n) ? cast<Number>(n) : nullptr; // unsafe
}
Node *byReference(Node &n) {
  return isa<Number>(n) ? &cast<Number>(n) : nullptr; // safe
}
Node *orNull(Node *n) {
  return cast_or_null<Number>(n); // required
}
int tested(Node *n) {
  auto *number = dyn_cast<Number>(n); // safe
  return number ? number->value : 0;
}
int untested(Node *n) {
  return dyn_cast<Number>(n)->value; // required
}
int untestedAndWrong() {
  Sum sum;
  Node *n = &sum;
  return dyn_cast<Number>(n)->value; // unsafe
}
auto owned() {
  std::unique_ptr<Node> n(new Sum);
  return cast<Number>(std::move(n)); // unsafe
}
