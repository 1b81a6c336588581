// The user's code may run with no call in sight, and undo what was known.
// RUN: %verdicts %s --whole-program
#include "Inputs/shapes.h"
#include <functional>
#include <map>
#include <memory>
#include <ostream>
#include <vector>

static Circle circle;
static Square square;
static Shape *current;
struct Switcher {
  ~Switcher() { current = &square; }
  void operator()() const {}
};

void erasedOwner() {
  std::shared_ptr<void> owner = std::make_shared<Switcher>();
  current = &circle;
  owner.reset();
  (void)(Circle *)current; // unknown
}

void otherOwner() {
  auto owner = std::make_shared<Circle>();
  current = &circle;
  owner.reset();
  (void)(Circle *)current; // safe
}

void closure() {
  std::function<void()> f = Switcher();
  current = &circle;
  f = nullptr;
  (void)(Circle *)current; // unknown
}

void exception() {
  try {
    throw Switcher();
  } catch (Switcher &) {
    current = &circle;
  }
  (void)(Circle *)current; // unknown
}

struct Meddler {
  bool operator()(int a, int b) const { current = &square; return a < b; }
};
void comparator() {
  std::map<int, int, Meddler> table{{1, 1}};
  current = &circle;
  table[2] = 2;
  (void)(Circle *)current; // unknown
}

struct Buffer : std::streambuf {
  int overflow(int c) override { current = &square; return c; }
};
void stream(std::ostream &out) {
  current = &circle;
  out << 1;
  (void)(Circle *)current; // unknown
}

struct Forgetful {
  Shape *item = &circle;
  Forgetful() = default;
  Forgetful(const Forgetful &) : item(&square) {}
};
void reallocation() {
  std::vector<Forgetful> all;
  all.emplace_back();
  all.emplace_back();
  (void)(Circle *)all[0].item; // unknown
}

static Shape *volatile signalled;
void signalHandler() {
  signalled = &circle;
  (void)(Circle *)signalled; // unknown
}

static Shape *early = &circle;
__attribute__((constructor)) static void beforeMain() { early = &square; }
int main() {
  (void)(Circle *)early; // unknown
}

static std::ostream &meddle(std::ostream &out) { current = &square; return out; }
void manipulator(std::ostream &out) {
  current = &circle;
  out << meddle;
  (void)(Circle *)current; // unknown
}
