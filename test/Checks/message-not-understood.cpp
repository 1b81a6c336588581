// The examples of Rowe's thesis: a binary method, `self`, and a mixed list.
// RUN: %verdicts %s --whole-program
// RUN: fjcheck --whole-program %s -- 2>&1 | FileCheck %s
struct Point {
  int x, y;
  Point(int x, int y) : x(x), y(y) {}
  virtual bool equals(Point *p) { return x == p->x && y == p->y; }
};
struct ColourPoint : Point {
  int colour;
  ColourPoint(int x, int y, int colour) : Point(x, y), colour(colour) {}
  // CHECK: :[[@LINE+2]]:{{.*}} warning: 'Point' has no member 'colour' [fjcheck-message-not-understood]
  bool equals(Point *p) override {
    return x == p->x && y == p->y && colour == static_cast<ColourPoint *>(p)->colour; // unsafe
  }
};

struct A {
  virtual A *self() { return this; }
  virtual A *foo() { return self(); }
};
struct B : A {
  A *f;
  B(A *f) : f(f) {}
  A *foo() override { return static_cast<B *>(self())->f; } // safe
};

struct List {
  virtual List *cons(A *item);
  virtual List *append(List *other) { return other; }
};
struct NonEmpty : List {
  A *head;
  List *tail;
  NonEmpty(A *head, List *tail) : head(head), tail(tail) {}
  List *append(List *other) override { return new NonEmpty(head, tail->append(other)); }
};
List *List::cons(A *item) { return new NonEmpty(item, this); }
static NonEmpty *cell(List *l) { return static_cast<NonEmpty *>(l); } // safe

static void use(A *) {}

int main() {
  (new ColourPoint(1, 2, 3))->equals(new ColourPoint(1, 2, 3));
  (new ColourPoint(1, 2, 3))->equals(new Point(1, 2));
  (new B(new A))->foo();
  List *l = (new List)->cons(new A)->cons(new B(new A))->append((new List)->cons(new B(new A)));
  use(static_cast<B *>(cell(l)->head)->f); // safe
  use(static_cast<B *>(cell(cell(cell(l)->tail)->tail)->head)->f); // safe
  // CHECK: :[[@LINE+1]]:{{.*}} warning: 'A' has no member 'f'
  use(static_cast<B *>(cell(cell(l)->tail)->head)->f); // unsafe
}

struct Tagged : A {
  A *f;
};
A *sibling() {
  A *a = new Tagged;
  // CHECK: :[[@LINE+1]]:{{.*}} warning: 'Tagged' is asked for 'B::f'
  return dynamic_cast<B *>(a)->f; // warns
}
