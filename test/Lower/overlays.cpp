// A pointer into a union sees the stores to its other members.
// RUN: %verdicts %s --whole-program
struct B { virtual ~B() {} };
struct X : B {};
struct Y : B {};
static X x;
static Y y;
static B *xIf(bool holds) { return holds ? (B *)&x : &y; }

namespace objects {
struct Left { int kind; B *p; };
struct Right { int kind; B *p; };
union Either { Left left; Right right; };
static void both(Left *left, Right *right) {
  left->p = &x;
  right->p = &y;
  (void)(X *)left->p; // unknown
}
static void byName(Left &left, Either &u) {
  left.kind = 1;
  u.right.kind = 2;
  (void)(X *)xIf(left.kind == 1); // unknown
}
void run() {
  Either u;
  both(&u.left, &u.right);
  byName(u.left, u);
}
} // namespace objects

namespace scalars {
union Twins { B *first, *second; };
union Numbers { int whole, twin; float real; };
union Arrays { B *first[2], *second[2]; };
struct Nested { union { struct { B *first; }; struct { B *second; }; }; };
static void byName(B *&first, Twins &u) {
  first = &x;
  u.second = &y;
  (void)(X *)first; // unknown
}
static void numbers(int &whole, int &twin, Numbers &u) {
  whole = 1;
  twin = 2;
  (void)(X *)xIf(whole == 1); // unknown
  whole = 0;
  u.real = 1;
  (void)(X *)xIf(whole == 0); // unknown
}
static void arrays(B **first, B **second) {
  first[0] = &x;
  second[0] = &y;
  (void)(X *)first[0]; // unknown
}
static void nested(B *const &first, Nested &n) {
  if (dynamic_cast<X *>(first)) {
    n.second = &y;
    (void)(X *)first; // unknown
  }
}
void run() {
  Twins t;
  byName(t.first, t);
  Numbers n;
  numbers(n.whole, n.twin, n);
  Arrays a;
  arrays(a.first, a.second);
  Nested inner;
  inner.first = &x;
  nested(inner.first, inner);
}
} // namespace scalars

namespace keys {
struct Head { int kind; };
struct Record { int kind; B *p; };
struct Node { int kind; };
struct Leaf : Node { Leaf() { kind = 1; } };
struct Pair : Node { Pair() { kind = 2; } };
static void byKey(const Record &r) {
  if (r.kind == 0)
    (void)(X *)r.p; // unknown
}
static void byTag(Node *n) {
  if (n->kind == 2)
    (void)(Pair *)n; // unknown
}
void run() {
  union { Record record; int kind; } r{{1, &y}};
  r.kind = 0;
  byKey(r.record);
  byKey({0, &x});
  union { Leaf leaf; Head head; } n{Leaf()};
  n.head.kind = 2;
  byTag(&n.leaf);
  Pair pair;
  byTag(&pair);
}
} // namespace keys

// A member that only stands for no value is no rival.
namespace optional {
struct Holder { B *p; };
static void use(Holder &h) { (void)(X *)h.p; } // safe
void run() {
  union { char none; Holder some; } u{.some = {&x}};
  use(u.some);
}
} // namespace optional
