// A store is left to callers, and only later would the class typing allow it.
// RUN: fjcheck --whole-program --verify %s -- 2>&1 | FileCheck %s
// CHECK: 1 cast: 1 safe

struct Node { virtual ~Node() {} };
struct Entry : Node {
  void setType(short given) { type = given; }
  short type;

protected:
  explicit Entry(short type) : type(type) {}
};
struct Leaf : Entry { Leaf() : Entry(1) {} };

static void retype(Entry *e, short type) { e->setType(type); }
int run(short type) {
  Node *leaf = new Leaf;
  retype(new Leaf, type);
  return static_cast<Leaf *>(leaf)->type;
}
