// Two classes of one name are told apart, and a guard's note is at its case.
// RUN: fjcheck --whole-program %s -- 2>&1 | FileCheck %s
struct Base {
  const int kind;
  Base(int kind) : kind(kind) {}
};
namespace ast {
struct Item : Base {
  Item() : Base(1) {}
};
} // namespace ast
namespace ir {
struct Item : Base {
  Item() : Base(2) {}
};
} // namespace ir

void *lower(Base *b) {
  switch (b->kind) {
  case 2:
    return static_cast<ir::Item *>(b);
  // CHECK: warning: 'ast::Item' object is cast to 'ir::Item'
  // CHECK: wording.cpp:[[@LINE+1]]:3: note: this condition admits
  case 1:
    return static_cast<ir::Item *>(b);
  }
  return nullptr;
}
