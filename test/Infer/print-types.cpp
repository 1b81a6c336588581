// RUN: fjcheck --print-types %root/docs/examples/fleet.cpp -- | FileCheck %s --check-prefix=FLEET
// FLEET: PoliceCar::chaseCar(this: 'a & <driver: PoliceOfficer+>, other: Car+) -> 'a

// RUN: fjcheck --whole-program --print-types %s -- | FileCheck %s
// RUN: %verdicts %s --whole-program
struct Item { virtual ~Item() {} };
struct Book : Item {};
struct Pen : Item {};

// CHECK-DAG: class Builder: mu X. Builder+ & <last: Book | Pen | null> & <add: (Book | Pen) -> X>
struct Builder {
  Item *last;
  Builder &add(Item *item) { last = item; return *this; }
};
// CHECK-DAG: class Node: mu X. Node+ & <next: X | null> & <equals: (X) -> bool>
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
