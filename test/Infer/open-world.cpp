// By default other units may add subclasses, call functions and write fields.
// RUN: %verdicts %s
#include "Inputs/shapes.h"

Shape *elsewhere();

Circle *byTag(Shape *s) { return s->tag == Kind::Circle ? (Circle *)s : nullptr; } // required
Circle *byWrongTag(Shape *s) { return s->tag == Kind::Square ? (Circle *)s : nullptr; } // unsafe
Circle *byTest(Shape *s) { return dynamic_cast<Circle *>(s) ? (Circle *)s : nullptr; } // safe
Circle *byCreation() { return (Circle *)(Shape *)new Circle; } // safe
Circle *byFactory() { return (Circle *)elsewhere(); }          // required

static Circle *hidden(Shape *s) { return (Circle *)s; } // safe
Circle *visible(Shape *s) { return (Circle *)s; }       // required
void callBoth() {
  hidden(new Circle);
  visible(new Circle);
}

namespace {
struct Node { const int tag; protected: Node(int t) : tag(t) {} };
struct Leaf : Node { Leaf() : Node(1) {} };
struct Fork : Node { Fork() : Node(2) {} };
Leaf *sealed(Node *n) { return n->tag == 1 ? (Leaf *)n : nullptr; } // safe
} // namespace
