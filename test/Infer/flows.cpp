// What reaches a field, a result or a container, in library code.
// RUN: %verdicts %s --whole-program
#include "Inputs/shapes.h"
#include <vector>

static Shape *makeCircle() { return new Circle; }

class Drawing {
  Shape *round = nullptr, *any = nullptr, *angular = nullptr, *exposed = nullptr;
  std::vector<Shape *> circles, others;

public:
  void fill() {
    round = makeCircle();
    angular = new Square;
    exposed = new Circle;
    circles.push_back(new Circle);
    others.push_back(new Square);
  }
  void put(Shape *s) {
    any = s;
    if (s->isCircle())
      circles.push_back(s);
    others.push_back(s);
  }
  Shape *&slot() { return exposed; }

  Circle *first() { return (Circle *)round; }    // safe
  Circle *second() { return (Circle *)any; }     // required
  Circle *third() { return (Circle *)angular; }  // unsafe
  Circle *fourth() { return (Circle *)exposed; } // required
  Circle *other(int i) { return (Circle *)others[i]; } // unknown
  int radii() {
    int sum = 0;
    for (Shape *s : circles)
      sum += ((Circle *)s)->radius; // safe
    return sum;
  }

  Circle *guardAcrossRead() {
    if (!any->isCircle() || radii() == 0)
      return nullptr;
    return (Circle *)any; // safe
  }
  Circle *guardAcrossWrite(Shape *s) {
    if (!any->isCircle())
      return nullptr;
    put(s);
    return (Circle *)any; // required
  }
  Circle *guardAcrossAlias(Drawing &other, Shape *s) {
    if (!any->isCircle())
      return nullptr;
    other.any = s;
    return (Circle *)any; // unknown
  }
};

static Circle *walk(Shape *s, int depth) {
  return depth ? walk(s, depth - 1) : (Circle *)s; // safe
}
Circle *deep(int depth) { return walk(new Circle, depth); }

// The caller of an entry point may pass any object, with any public fields.
struct Request { Shape *filled, *neverFilled; };
void fill(Request &r) { r.filled = new Circle; }
Circle *filled(Request &r) { return (Circle *)r.filled; }           // required
Circle *neverFilled(Request &r) { return (Circle *)r.neverFilled; } // required
