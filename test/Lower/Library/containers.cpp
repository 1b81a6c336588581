// RUN: %verdicts %s --whole-program
// RUN: %verdicts %s --whole-program -- -std=c++23 -w -fno-rtti
// RUN: %verdicts %s --whole-program -- -std=c++17 -w -stdlib=libc++
#include "../../Infer/Inputs/shapes.h"
#include <algorithm>
#include <array>
#include <deque>
#include <list>
#include <map>
#include <optional>
#include <queue>
#include <set>
#include <string>
#include <tuple>
#include <unordered_map>
#include <vector>

static Circle circle;
static Square square;

void vectors() {
  std::vector<Shape *> v{&circle};
  v.push_back(&square);
  (void)(Circle *)v.front(); // safe
  (void)(Circle *)v.back();  // unsafe
  v.insert(v.begin(), &square);
  (void)(Circle *)v[1]; // safe
  v.erase(v.begin(), v.begin() + 2);
  (void)(Square *)v.at(0); // safe
  std::vector<Shape *> copy = v;
  copy.emplace_back(&circle);
  (void)(Circle *)*copy.rbegin(); // safe
  for (Shape *s : copy)
    (void)(Square *)s; // unsafe
}

void queues() {
  std::deque<Shape *> d{&circle};
  d.push_front(&square);
  (void)(Square *)d.front(); // safe
  std::queue<Shape *> q;
  q.push(&square);
  q.push(&circle);
  q.pop();
  (void)(Circle *)q.front(); // safe
}

void lists() {
  std::list<Shape *> l{&circle};
  auto first = l.begin();
  l.push_front(&square);
  (void)(Circle *)*first;    // safe
  (void)(Circle *)l.front(); // unsafe
  l.remove(&square);
  for (Shape *s : l)
    (void)(Circle *)s; // safe
}

void maps() {
  std::map<std::string, Shape *> m{{"square", &square}};
  m["circle"] = &circle;
  m.emplace("circle", &square);
  (void)(Circle *)m.at("circle");          // safe
  (void)(Circle *)m.begin()->second;       // safe
  (void)(Circle *)m.find("square")->second; // unsafe
  std::unordered_map<int, Shape *> u;
  u[1] = &circle;
  u.insert({2, &square});
  (void)(Square *)u[2];              // safe
  (void)(Circle *)u.begin()->second; // unknown
  std::set<Shape *> s{&circle, &square};
  (void)(Circle *)*s.begin(); // unknown
}

void wrappers() {
  std::optional<Shape *> o;
  (void)(Circle *)(o ? *o : &circle); // safe
  o = &square;
  (void)(Circle *)o.value(); // unsafe
  std::pair<Shape *, Shape *> p(&circle, &square);
  auto [first, second] = p;
  (void)(Circle *)first;  // safe
  (void)(Circle *)second; // unsafe
  std::tuple<Shape *, int, Shape *> t(&circle, 0, &square);
  (void)(Square *)std::get<2>(t); // safe
  std::array<Shape *, 2> a{&circle, &square};
  (void)(Circle *)a[1]; // unsafe
}

void algorithms() {
  std::vector<Shape *> v{&circle, &square};
  auto found = std::find_if(v.begin(), v.end(), [](Shape *s) { return !s->isCircle(); });
  (void)(Square *)*found; // safe
  std::reverse(v.begin(), v.end());
  (void)(Circle *)v[0]; // unsafe
  std::for_each(v.begin(), v.end(), [](Shape *s) {
    (void)(Square *)s; // unsafe
  });
  std::sort(v.begin(), v.end(), [](Shape *a, Shape *b) { return a->tag < b->tag; });
  (void)(Square *)v[0]; // unsafe
}

int main() {
  vectors();
  queues();
  lists();
  maps();
  wrappers();
  algorithms();
}
