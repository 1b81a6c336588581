// Failing casts that look safe.
// RUN: %verdicts %s --whole-program
#include "Inputs/shapes.h"
#include <algorithm>
#include <functional>
#include <map>
#include <memory>
#include <new>
#include <string>
#include <thread>
#include <vector>

static Circle circle;
static Square square;
static Shape *current = &circle;
struct Box { Shape *item; };

struct Switcher { ~Switcher() { current = &square; } };
static void releasedOwner() {
  auto owner = std::make_shared<Switcher>();
  current = &circle;
  owner.reset();
  (void)(Circle *)current; // unknown
}

static void customDeleter() {
  current = &circle;
  { std::shared_ptr<int> p(new int, [](int *) { current = &square; }); }
  (void)(Circle *)current; // unknown
  current = &circle;
  auto drop = [](int *) { current = &square; };
  { std::unique_ptr<int, decltype(drop)> p(new int, drop); }
  (void)(Circle *)current; // unsafe
}

static void comparator() {
  current = &circle;
  int numbers[] = {2, 1};
  std::sort(numbers, numbers + 2, [](int a, int b) { current = &square; return a < b; });
  (void)(Circle *)current; // unknown
}

static void thread() {
  Box box{&circle};
  std::thread([&] { box.item = &square; }).join();
  (void)(Circle *)box.item; // unknown
}

static void copiedFunction() {
  std::function<Shape *()> first = [calls = 0]() mutable -> Shape * {
    return calls++ ? (Shape *)&circle : &square;
  };
  std::function<Shape *()> second = first;
  first();
  (void)(Circle *)second(); // unsafe
}

static void nested() {
  std::vector<std::vector<Shape *>> rows(1, {&circle});
  rows[0][0] = &square;
  (void)(Circle *)rows[0][0]; // unsafe
  std::map<int, std::vector<Shape *>> byKey;
  byKey[1].push_back(&circle);
  byKey[1].insert(byKey[1].begin(), 2, &square);
  (void)(Circle *)byKey[1][0]; // unknown
}

static void copied() {
  std::vector<Shape *> from{&square}, to{&circle};
  std::copy(from.begin(), from.end(), to.begin());
  (void)(Circle *)to[0]; // unsafe
}

static void replaced() {
  Shape *s = new Circle;
  s->~Shape();
  new (s) Square;
  (void)(Circle *)s; // unsafe
}

static void recursive(Box &box, int depth) {
  if (depth == 0)
    box.item = &square;
  else
    recursive(box, depth - 1);
}

int main(int argc, char **) {
  releasedOwner();
  customDeleter();
  comparator();
  thread();
  copiedFunction();
  
  nested();
  copied();
  replaced();
  Box box{&circle};
  recursive(box, argc + 1000);
  (void)(Circle *)box.item; // unknown
}
