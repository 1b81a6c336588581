// RUN: %verdicts %s --whole-program
// RUN: %verdicts %s --whole-program -- -std=c++20 -w
// RUN: %verdicts %s --whole-program -- -std=c++17 -w -stdlib=libc++
#include "../../Infer/Inputs/shapes.h"
#include <algorithm>
#include <forward_list>
#include <list>
#include <map>
#include <optional>
#include <typeindex>
#include <unordered_map>
#include <vector>

static Circle circle;
static Square square;

void nested() {
  std::vector<std::vector<Shape *>> grid(2, {&circle});
  grid[1][0] = &square;
  (void)(Circle *)grid.front()[0]; // safe
  (void)(Circle *)grid.begin()[1][0]; // unsafe
}

void insertRange() {
  std::list<Shape *> more{&square, &square};
  std::vector<Shape *> all{&circle, &circle};
  all.insert(all.begin() + 1, more.begin(), more.end());
  (void)(Circle *)all[2]; // unsafe
  (void)(Circle *)all[3]; // safe
}

void lists() {
  std::list<Shape *> all{&circle}, more{&square};
  all.splice(all.begin(), more);
  (void)(Circle *)all.front(); // unsafe
  all.remove_if([](Shape *s) { return !s->isCircle(); });
  (void)(Circle *)all.front(); // safe
  std::forward_list<Shape *> single{&circle};
  single.push_front(&square);
  (void)(Square *)single.front(); // safe
}

struct LastDigit {
  bool operator()(int a, int b) const { return a % 10 < b % 10; }
};
void orders() {
  std::map<int, Shape *, LastDigit> digits{{1, &circle}};
  digits[11] = &square;
  (void)(Circle *)digits[1]; // unsafe
  std::map<int, Shape *, std::greater<int>> down{{1, &circle}, {5, &square}};
  (void)(Square *)down.begin()->second; // safe
  (void)(Circle *)down.lower_bound(3)->second; // safe
  std::multimap<int, Shape *> many{{1, &circle}, {2, &square}};
  (void)(Square *)many.equal_range(2).first->second; // safe
  many.insert(many.begin(), {1, &square});
  (void)(Circle *)many.begin()->second; // unknown
}

void byType() {
  std::unordered_map<std::type_index, Shape *> parts;
  parts[typeid(Circle)] = &circle;
  parts[typeid(Square)] = &square;
  (void)(Circle *)parts.at(typeid(Circle)); // safe
  (void)(Circle *)parts.at(typeid(Square)); // unsafe
}

void sorting() {
  std::vector<Shape *> all{&square, &circle};
  std::stable_sort(all.begin(), all.end(), [](Shape *a, Shape *b) { return a->kind() < b->kind(); });
  (void)(Circle *)all[0]; // safe
}

void fallback() {
  (void)(Circle *)std::optional<Shape *>().value_or(&square); // unsafe
}

struct Path : std::vector<int> {};
void derived(std::vector<int> &points) {
  (void)(Path &)points; // unknown
}
