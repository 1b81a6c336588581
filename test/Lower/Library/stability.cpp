// Pointers, iterators and views that outlast a change to their container.
// RUN: %verdicts %s --whole-program
// RUN: %verdicts %s --whole-program -- -std=c++20 -w -stdlib=libc++
#include "../../Infer/Inputs/shapes.h"
#include <deque>
#include <list>
#include <memory>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

static Circle circle;
static Square square;
static Shape *circleIf(bool holds) { return holds ? (Shape *)&circle : &square; }

void moved() {
  std::vector<Shape *> v{&circle, &square};
  std::vector<Shape *> w = std::move(v);
  (void)(Circle *)w[0]; // safe
  v.swap(w);
  (void)(Circle *)v[1]; // unsafe
}

void movedWhileLent() {
  std::vector<Shape *> v{&circle};
  Shape **first = &v[0];
  std::vector<Shape *> w = std::move(v);
  *first = &square;
  (void)(Circle *)w[0]; // unknown
}

void dequeFront() {
  std::deque<Shape *> d{&circle, &square, &circle};
  Shape *&second = d[1];
  d.erase(d.begin());
  (void)(Square *)second; // safe
  d.insert(d.begin(), &circle);
  (void)(Circle *)second; // unsafe
}

void reversedList() {
  std::list<int> l{0, 1, 2};
  auto middle = ++l.begin();
  l.reverse();
  (void)(Circle *)circleIf(*++middle == 2); // unknown
}

void hashOrder() {
  std::unordered_map<int, Shape *> m{{1, &circle}, {2, &square}, {3, &circle}};
  (void)(Square *)(++m.find(1) == m.end() ? &square : (++m.find(1))->second); // unknown
}

void wholeHashTable() {
  std::unordered_map<int, Shape *> m{{1, &circle}, {2, &square}};
  for (auto &entry : m)
    (void)(Circle *)entry.second; // unsafe
}

void views() {
  const std::string fixed = "a";
  (void)(Circle *)circleIf(std::string_view(fixed) == "a"); // safe
  char buffer[] = "a";
  std::string_view view = buffer;
  if (view == "a") {
    buffer[0] = 'b';
    (void)(Circle *)circleIf(view == "a"); // unknown
  }
}

void addressesOfEqualTexts() {
  const std::string a = "a", b = "a";
  (void)(Circle *)circleIf(a.c_str() == b.c_str()); // unknown
}

void expired() {
  std::weak_ptr<Shape> weak = std::make_shared<Square>();
  (void)(Circle *)circleIf(!weak.lock()); // unknown
}

void reinterpreted() {
  std::shared_ptr<Shape> s = std::make_shared<Square>();
  std::reinterpret_pointer_cast<Square>(s); // safe
  std::reinterpret_pointer_cast<Circle>(s); // unsafe
}
