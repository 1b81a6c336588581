// The message stays true when the object has another member of that name, and
// a baseline that knows the finding by its plain wording still matches.
// RUN: fjcheck %s -- 2>&1 | FileCheck %s
// RUN: fjcheck --baseline=%S/Inputs/member-of-same-name.baseline %s -- 2>&1 \
// RUN:   | FileCheck %s --check-prefix=KNOWN --implicit-check-not=warning
// KNOWN: 1 unsafe
struct Item {
  virtual ~Item() {}
};
struct Crate : Item {
  int size;
};
struct Letter : Item {
  int size;
};
int main() {
  Item *i = new Crate;
  // CHECK: :[[@LINE+1]]:{{.*}} 'Crate' is asked for 'Letter::size'
  return static_cast<Letter *>(i)->size;
}
