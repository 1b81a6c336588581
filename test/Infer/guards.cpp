// Library code, with no main.
// RUN: %verdicts %s --whole-program
#include "Inputs/shapes.h"
#include <cassert>
#include <cstdlib>
#include <typeinfo>

bool unseen(Shape *);

Circle *bySwitch(Shape *s) {
  switch (s->tag) {
  case Kind::Circle:
    return static_cast<Circle *>(s); // safe
  case Kind::Square:
    return static_cast<Circle *>(s); // unsafe
  default:
    return nullptr;
  }
}

Circle *byFallthrough(Shape *s) {
  switch (s->kind()) {
  case Kind::Square:
  case Kind::Circle:
    return (Circle *)s; // unsafe
  default:
    return nullptr;
  }
}

Circle *byConditional(Shape *s) {
  return s->isCircle() ? static_cast<Circle *>(s) : nullptr; // safe
}

bool byConjunction(Shape *s) {
  return s && Circle::classof(s) && static_cast<Circle *>(s)->radius; // safe
}

int byEarlyReturn(Shape &s) {
  if (!dynamic_cast<Circle *>(&s))
    return 0;
  return static_cast<Circle &>(s).radius; // safe
}

int byElimination(Shape *s) {
  if (s->tag == Kind::Circle || s->tag == Kind::Triangle)
    return 0;
  return static_cast<Square *>(s)->side; // safe
}

Square *byIncompleteElimination(Shape *s) {
  if (s->tag == Kind::Circle)
    return nullptr;
  return static_cast<Square *>(s); // unsafe
}

Circle *byBool(Shape *s, int n) {
  bool round = s->kind() == Kind::Circle;
  while (n > 0)
    n -= 2;
  return round ? static_cast<Circle *>(s) : nullptr; // safe
}

Circle *byTypeid(Shape *s) {
  if (typeid(*s) != typeid(Circle))
    std::abort();
  return static_cast<Circle *>(s); // safe
}

Circle *bySameTag(Shape *a, Shape *b) {
  if (a->tag != b->tag || !a->isCircle())
    return nullptr;
  return static_cast<Circle *>(b); // safe
}

Circle *byAssertion(Shape *s) {
  assert(s->tag == Kind::Circle);
  return static_cast<Circle *>(s); // required
}

Square *byAssertedElimination(Shape *s) {
  assert(s->tag != Kind::Triangle);
  return s->tag == Kind::Circle ? nullptr : static_cast<Square *>(s); // required
}

Square *byUnseenTest(Shape *s) {
  if (s->tag != Kind::Circle && unseen(s))
    return static_cast<Square *>(s); // required
  return nullptr;
}

Circle *afterAnUnrelatedTest(Shape *s, int &count) {
  if (s->tag == Kind::Square)
    ++count;
  return static_cast<Circle *>(s); // required
}

static Circle *guardedByCaller(Shape *s) {
  return static_cast<Circle *>(s); // safe
}
Circle *caller(Shape *s) { return s->isCircle() ? guardedByCaller(s) : nullptr; }

// A caller's test that merely leaves a wrong class in is not the cast's guard.
static Square *unguarded(Shape *s) {
  return static_cast<Square *>(s); // required
}
Square *notCircles(Shape *s) { return s->isCircle() ? nullptr : unguarded(s); }

// Which override runs may depend on the argument's class in ways we cannot see.
struct Tool { virtual void take(Shape *) = 0; };
struct Compass : Tool {
  void take(Shape *s) override { (void)static_cast<Circle *>(s); } // unknown
};
struct Ruler : Tool { void take(Shape *) override {} };
void draw(Tool &tool) { tool.take(new Square); }
void drawAny(Tool &tool, Shape *s) { tool.take(s); }
