// The user's code that a library call runs, and the exceptions it lets out.
// RUN: %verdicts %s --whole-program
// RUN: %verdicts %s --whole-program -- -std=c++20 -w -stdlib=libc++
#include "../../Infer/Inputs/shapes.h"
#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <set>
#include <string>
#include <vector>

static Circle circle;
static Square square;
static Shape *current;
static Shape *circleIf(bool holds) { return holds ? (Shape *)&circle : &square; }

struct Slot {
  Shape *owner;
  Slot(Shape *s) : owner(s) {}
  Slot(const Slot &) = default;
  Slot &operator=(const Slot &) { return *this; }
};
void assignment() {
  std::optional<Slot> one(&square);
  one = Slot(&circle);
  (void)(Circle *)one->owner; // unsafe
  std::map<int, Slot> named;
  named.insert_or_assign(1, Slot(&circle));
  named.insert_or_assign(1, Slot(&square));
  (void)(Circle *)named.at(1).owner; // safe
  std::vector<Slot> all{&square, &circle};
  all.erase(all.begin());
  (void)(Circle *)all[0].owner; // unknown
}

struct Pooled {
  static void *operator new(std::size_t size) {
    void *p = ::operator new(size);
    current = &circle;
    return p;
  }
  static void operator delete(void *p) { ::operator delete(p); current = &square; }
};
void classOperators() {
  current = &square;
  auto made = std::make_unique<Pooled>();
  (void)(Circle *)current; // safe
  made.reset();
  (void)(Circle *)current; // unsafe
}

enum class Level { Low, High };
static bool operator<(Level a, Level b) { return int(a) > int(b); }
void enumerationOperator() {
  std::map<Level, Shape *> m{{Level::Low, &circle}, {Level::High, &square}};
  (void)(Circle *)m.begin()->second; // unsafe
}

static int comparisons;
struct Counting {
  bool operator()(int a, int b) const { ++comparisons; return a < b; }
};
void comparisonCount() {
  std::set<int, Counting> s{1};
  comparisons = 0;
  (void)(Circle *)circleIf(s.count(1));       // safe
  (void)(Circle *)circleIf(comparisons == 2); // unknown
}

struct Fragile {
  Fragile(bool breaks) { if (breaks) throw 1; }
};
void stateAfterException() {
  std::vector<Fragile> all;
  try {
    all.emplace_back(true);
  } catch (...) {
  }
  (void)(Circle *)circleIf(all.empty()); // safe
}

void outOfRange() {
  std::vector<int> numbers{1};
  Shape *s = &square;
  try {
    numbers.at(1);
  } catch (...) {
    s = &circle;
  }
  (void)(Circle *)s; // safe
}

void lackOfMemory() {
  std::vector<int> numbers;
  Shape *s = &circle;
  try {
    numbers.push_back(1);
  } catch (...) {
    s = &square;
  }
  (void)(Circle *)s; // unknown
}

void movedKey() {
  std::string key = "key";
  std::map<std::string, int> m;
  m[std::move(key)] = 1;
  (void)(Circle *)circleIf(key == "key"); // unknown
}

void nullTarget() {
  void (*none)() = nullptr;
  std::function<void()> f = none;
  (void)(Circle *)circleIf(bool(f)); // unsafe
}

void targetBuiltByLibrary() {
  std::function<Shape *(char)> known = [](char) -> Shape * { return &circle; };
  std::vector<std::function<Shape *(char)>> all;
  all.emplace(all.begin(), [](char) -> Shape * { return &square; });
  (void)(Circle *)all[0]('a'); // unknown
}
