// What the code's own tests expect is a witness.
// RUN: %verdicts %s --whole-program
#include "Inputs/shapes.h"
#include <cassert>
#include <cstdlib>

bool verbose();
bool looksRound(const Shape *);
struct Tree { Shape *shape; Tree *next; int depth; };

// A guard that names a wrong class, behind unrelated tests and in a recursion.
static int walk(Tree *t, int depth) {
  if (depth > 9 || !verbose())
    return 0;
  Shape *s = t->shape;
  switch (s->kind()) {
  case Kind::Square:
  case Kind::Circle:
    if (t->depth == 3)
      return 1;
    return static_cast<Circle *>(s)->radius; // unsafe
  default:
    return walk(t->next, depth + 1);
  }
}
int start(Tree *t) { return walk(t, 0); }

int pickedLater(Shape *s) {
  if ((s->kind() == Kind::Square || s->kind() == Kind::Circle) && looksRound(s))
    return static_cast<Circle *>(s)->radius; // required
  return 0;
}

int unrelatedCall(Shape *s) {
  if (s->kind() != Kind::Triangle && verbose())
    return static_cast<Circle *>(s)->radius; // unsafe
  return 0;
}

// A test after the cast, unless its other branch is fatal or only a last case.
int tested(Shape *s) {
  auto *c = static_cast<Circle *>(s); // unsafe
  return c->isCircle() ? c->radius : 0;
}
int asserted(Shape *s) {
  auto *c = static_cast<Circle *>(s); // required
  assert(c->kind() == Kind::Circle);
  return c->radius;
}
int aborts(Shape *s) {
  auto *c = static_cast<Circle *>(s); // required
  if (c->kind() != Kind::Circle)
    std::abort();
  return c->radius;
}

struct Event { virtual int code() const = 0; };
struct Key : Event {};
struct Press : Key { int code() const override { return 1; } };
struct Release : Key { int code() const override { return 2; } };
struct Tick : Event { int code() const override { return 3; } };
int lastCase(Event *e) {
  switch (static_cast<Key *>(e)->code()) { // required
  case 1: return 1;
  case 2: return 2;
  default: return 0;
  }
}

// A receiver that is switched between classes, and tested before other calls.
struct Tool {
  virtual bool isRound() const = 0;
  virtual void take(Shape *) = 0;
};
struct Compass : Tool {
  Circle *held;
  bool isRound() const override { return true; }
  void take(Shape *s) override { held = static_cast<Circle *>(s); } // unsafe
};
struct Ruler : Tool {
  bool isRound() const override { return false; }
  void take(Shape *) override {}
};
Shape *nextShape();
class Desk {
  Tool *tool = new Ruler;
  Compass *compass = new Compass;
  void useCompass() {
    if (!tool->isRound())
      tool = compass;
  }
  void offer() {
    Shape *s = nextShape();
    if (s->kind() == Kind::Square)
      tool->take(s);
  }

public:
  void work();
};
void Desk::work() { verbose() ? useCompass() : offer(); }
Shape *square() { return new Square; }
