// Elements that move, and elements whose code uses their container.
// RUN: %verdicts %s --whole-program
// RUN: %verdicts %s --whole-program -- -std=c++20 -w -stdlib=libc++
#include "../../Infer/Inputs/shapes.h"
#include <list>
#include <memory>
#include <set>
#include <vector>

static Circle circle;
static Square square;
static Shape *circleIf(bool holds) { return holds ? (Shape *)&circle : &square; }

struct Point { long x, y; };
static bool same(const long *a, const long *b) { return a == b; }

void grown() {
  std::vector<Point> v(1);
  Point *old = v.data();
  long *y = &v[0].y;
  void *erased = old;
  std::set<Point *> seen{old};
  v.resize(100);
  (void)(Circle *)circleIf(v.data() == old);     // unknown
  (void)(Circle *)circleIf(same(&v[0].y, y));    // unknown
  (void)(Circle *)circleIf(erased == v.data());  // unknown
  (void)(Circle *)circleIf(seen.count(&v[0]));   // unknown
  (void)(Circle *)circleIf(v.data() != nullptr); // safe
}

void movedAway() {
  std::vector<Point> v(1);
  Point *old = v.data();
  std::vector<Point> w = std::move(v);
  (void)(Circle *)circleIf(w.data() != old); // unknown
}

void inNoContainer() {
  Square *a = new Square, *b = a;
  (void)(Circle *)circleIf(a == b); // safe
}

struct Nested {
  explicit Nested(std::vector<Nested> *home) { if (home) home->emplace_back(nullptr); }
};
void constructorAdds() {
  std::vector<Nested> v;
  v.reserve(8);
  v.emplace_back(nullptr);
  (void)(Circle *)circleIf(v.size() == 1); // safe
  v.emplace_back(&v);
  (void)(Circle *)circleIf(v.size() == 2); // unknown
}

struct Leaver {
  std::vector<std::unique_ptr<Leaver>> *home;
  ~Leaver() { if (home) home->emplace_back(); }
};
void destructorAdds() {
  std::vector<std::unique_ptr<Leaver>> v;
  v.emplace_back(new Leaver{&v});
  v.pop_back();
  (void)(Circle *)circleIf(v.empty()); // unknown
}

struct Peeker {
  std::vector<std::unique_ptr<Peeker>> *home;
  ~Peeker() {
    if (home)
      (void)(Circle *)circleIf((*home)[1] != nullptr); // unknown
  }
};
static void destructorReads() {
  std::vector<std::unique_ptr<Peeker>> v;
  v.emplace_back(new Peeker{&v});
  v.emplace_back(new Peeker{});
  v.erase(v.begin());
}

struct Item {
  std::list<Item> *home;
  bool *wasLinked;
  Item(std::list<Item> *home, bool *wasLinked) : home(home), wasLinked(wasLinked) {}
  ~Item() {
    if (wasLinked)
      *wasLinked = home->begin() != home->end();
    else if (home)
      home->emplace_back(nullptr, nullptr);
  }
};
void nodes() {
  bool wasLinked = false;
  std::list<Item> l;
  l.emplace_back(&l, &wasLinked);
  l.clear();
  (void)(Circle *)circleIf(wasLinked); // unknown
  l.emplace_back(&l, nullptr);
  l.pop_front();
  (void)(Circle *)circleIf(l.size() == 0); // unknown
  destructorReads();
}
