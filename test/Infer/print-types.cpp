// RUN: fjcheck --print-types %root/docs/examples/fleet.cpp -- | FileCheck %s --check-prefix=FLEET
// FLEET: PoliceCar::chaseCar(this: <driver: PoliceOfficer+>, other: Car+) -> PoliceCar+

// RUN: fjcheck --whole-program --print-types %s -- | FileCheck %s
// RUN: %verdicts %s --whole-program
struct Item { virtual ~Item() {} };
struct Book : Item {};
struct Pen : Item {};

// CHECK-DAG: class Builder: mu X. Builder+ & <last: Item+> & <add: (Item+) -> X>
struct Builder {
  Item *last;
  Builder &add(Item *item) { last = item; return *this; }
};
// CHECK-DAG: class Node: mu X. Node+ & <next: X> & <equals: (X) -> bool>
struct Node {
  Node *next = this;
  virtual bool equals(Node *other) { return next == other; }
};
// CHECK-DAG: ring() -> mu X. Node & <next: X>
Node *ring() { return new Node; }

#define TEN(x) x x x x x x x x x x
int main() {
  Book book;
  Pen pen;
  (void)(Book *)Builder() TEN(TEN(.add(&pen).add(&book))).last; // safe
  (void)(Book *)Builder() TEN(TEN(.add(&book).add(&pen))).last; // unsafe
}
