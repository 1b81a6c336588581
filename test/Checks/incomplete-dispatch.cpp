// RUN: fjcheck --whole-program --checks=fjcheck-incomplete-dispatch %s -- -std=c++17 2>&1 \
// RUN:   | FileCheck %s --implicit-check-not=warning:
#include <cstdlib>

struct Body { const int kind; virtual ~Body() {} protected: Body(int k) : kind(k) {} };
struct Ship : Body { Ship() : Body(0) {} };
struct Asteroid : Body { Asteroid() : Body(1) {} };

int collide(Body *a, Body *b) {
  if (dynamic_cast<Ship *>(a) && dynamic_cast<Ship *>(b))
    return 1;
  if (dynamic_cast<Ship *>(a) && dynamic_cast<Asteroid *>(b))
    return 2;
  if (dynamic_cast<Asteroid *>(a) && dynamic_cast<Asteroid *>(b))
    return 3;
  // CHECK: :[[@LINE+1]]:{{.*}} warning: no case takes ('Asteroid', 'Ship') [fjcheck-incomplete-dispatch]
  std::abort();
}

int complete(Body &a) {
  switch (a.kind) {
  case 0: return 1;
  case 1: return 2;
  }
  __builtin_unreachable();
}

int withDefault(Body *a, Body *b) {
  if (a->kind == 0 && b->kind == 0)
    return 1;
  return 0;
}

int otherReason(Body *a, int speed) {
  if (a->kind == 0)
    return 1;
  if (speed < 0)
    std::abort();
  return 2;
}

static int excluded(Body *a, Body *b) {
  if (a->kind == 0)
    return 1;
  if (b->kind == 1)
    return 2;
  std::abort();
}
int sorted(Body *a, Body *b) { return a->kind > b->kind ? excluded(b, a) : excluded(a, b); }

static void hit(Body &, Body &) {}
static void (*const handlers[2][2])(Body &, Body &) = {{hit, nullptr}, {hit, hit}};
void byTable(Body &a, Body &b) {
  // CHECK: :[[@LINE+1]]:{{.*}} warning: no case takes ('Ship', 'Asteroid')
  handlers[a.kind][b.kind](a, b);
}
void byCheckedTable(Body &a, Body &b) {
  if (auto handler = handlers[a.kind][b.kind])
    handler(a, b);
}

struct Token { const int kind; protected: Token(int k) : kind(k) {} };
template <int N> struct TokenOf : Token { TokenOf() : Token(N) {} };
Token *tokens[] = {new TokenOf<0>, new TokenOf<1>, new TokenOf<2>, new TokenOf<3>};
void *first(Token *t) { return t->kind ? nullptr : static_cast<TokenOf<0> *>(t); }

// A default for several classes, or a label, states a precondition.
int precondition(Token &t) {
  switch (t.kind) {
  case 0: return 1;
  case 1: return 2;
  default: __builtin_unreachable();
  }
}
int ruledOut(Token &t) {
  switch (t.kind) {
  case 0: return 1;
  case 3: __builtin_unreachable();
  default: return 2;
  }
}
int forgotten(Token &t) {
  switch (t.kind) {
  case 0: case 1: return 1;
  case 2: return 2;
  }
  // CHECK: :[[@LINE+1]]:{{.*}} warning: no case takes a 'TokenOf<3>'
  std::abort();
}
