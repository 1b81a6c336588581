// The model of std::variant, and the verdicts on taking an alternative out.
// RUN: %verdicts %s --whole-program
// RUN: %verdicts %s --whole-program -- -std=c++20 -w -stdlib=libc++
#include "../../Infer/Inputs/shapes.h"
#include <cstring>
#include <string>
#include <variant>
#include <vector>

static Circle circle;
static Square square;
static Shape *circleIf(bool holds) { return holds ? (Shape *)&circle : &square; }

using Value = std::variant<int, double, std::string>;

int guarded(const Value &v) {
  if (std::holds_alternative<int>(v))
    return std::get<int>(v); // safe
  switch (v.index()) {
  case 1:
    return std::get<double>(v); // safe
  case 2:
    return std::get<1>(v); // unsafe
  }
  return 0;
}
int unguarded(const Value &v) { return std::get<0>(v); } // required

void converted() {
  Value v;
  std::get<int>(v); // safe
  v = "text";
  (void)(Circle *)circleIf(std::get<2>(v) == "text"); // safe
  v = 1.5f;
  std::get<int>(v); // unsafe
}

void copiedAndSwapped() {
  std::variant<int, Shape *> a = &circle, b = a, c(std::in_place_index<0>, 2);
  a.emplace<1>(&square);
  (void)(Circle *)std::get<1>(b); // safe
  std::swap(b, c);
  std::get<0>(b); // safe
  std::get<0>(c); // unsafe
}

void sameStorage() {
  std::variant<int, Shape *> v = &circle;
  Shape *&inside = std::get<1>(v); // safe
  v.emplace<1>(&square);
  (void)(Circle *)inside; // unsafe
}

int pointers(std::variant<int, Shape *> v, int n) {
  if (int *p = std::get_if<int>(&v)) // safe
    return *p;
  v = &circle;
  int *p = std::get_if<int>(&v); // unsafe
  return n ? *p : std::get_if<0>(&v) != nullptr;
}
static int read(const int *p) { return *p; }
int nullPassedOn() {
  Value v = 1.0;
  return read(std::get_if<int>(&v)); // warns
}

struct ToShape {
  Shape *operator()(int) const { return &square; }
  Shape *operator()(Shape *shape) const { return shape; }
};
void visited() {
  std::variant<int, Shape *> v = &circle, w = 3;
  (void)(Circle *)std::visit(ToShape(), v); // safe
  (void)(Circle *)std::visit(ToShape(), w); // unsafe
  auto isNumber = [](auto, auto b) { return std::is_same_v<decltype(b), int>; };
  (void)(Circle *)circleIf(std::visit(isNumber, v, w)); // safe
}

struct Fragile {
  explicit Fragile(int n) { if (n) throw n; }
  Fragile(const Fragile &) {}
};
void valueless() {
  std::variant<int, Fragile> v = 1;
  try {
    v.emplace<Fragile>(1);
  } catch (int) {
  }
  (void)(Circle *)circleIf(v.valueless_by_exception()); // safe
  if (!std::holds_alternative<Fragile>(v))
    std::get<int>(v); // unknown
}

struct Token : std::variant<long, char> {
  using variant::variant;
};
long inContainer(int n) {
  std::vector<Token> tokens;
  for (int i = 0; i != n; ++i)
    tokens.push_back(Token(1L));
  return std::get<long>(tokens.at(0)); // safe
}

int caughtHere(const Value &v) {
  try {
    return std::get<int>(v); // safe
  } catch (const std::bad_variant_access &) {
    return 0;
  }
}
static int number(const Value &v) { return std::get<int>(v); } // unknown
int caughtByCaller() {
  try {
    return number(2.5);
  } catch (const std::exception &) {
    return 0;
  }
}
int caughtAmiss() {
  try {
    return std::get<int>(Value(2.5)); // unsafe
  } catch (int) {
    return 0;
  } catch (...) {
    throw;
  }
}

struct Setting {
  Value value = 1;
  template <class T> T as() const { return std::get<T>(value); }
};
double byHelper() {
  Setting s;
  int n = s.as<int>();       // safe
  return n + s.as<double>(); // unsafe
}

void withoutItsMembers() {
  using Plain = std::variant<short, char>;
  Plain a = 'a';
  std::memset(&a, 0, sizeof a);
  std::get<char>(a); // unknown
  using Other = std::variant<long, bool>;
  Other c, d = true;
  void (Other::*swap)(Other &) = &Other::swap;
  (c.*swap)(d);
  std::get<long>(c); // unknown
}
