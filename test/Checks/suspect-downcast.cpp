// RUN: fjcheck --whole-program --report=%t.json %s -- 2>&1 \
// RUN:   | FileCheck %s --check-prefix=SUMMARY --implicit-check-not=warning:
// RUN: FileCheck %s --check-prefix=JSON < %t.json
// RUN: fjcheck --whole-program --checks=fjcheck-suspect-downcast %s -- 2>&1 \
// RUN:   | FileCheck %s --implicit-check-not=warning:

struct Item { virtual int kind() const = 0; };
struct Light : Item { int kind() const override { return 0; } int watts = 40; };
struct Mesh : Item { int kind() const override { return 1; } };
struct Camera : Item { int kind() const override { return 2; } };
Item *loose[8], *items[8], *lights[8];
int slot();
bool shines(Item *);

void fill() {
  loose[slot()] = items[slot()] = lights[slot()] = new Light;
  loose[slot()] = new Camera;
  items[slot()] = new Mesh;
}

// CHECK: :[[@LINE+3]]:{{.*}} warning: 'Camera' object may be cast to 'Light'; no test keeps it away [fjcheck-suspect-downcast]
// CHECK: :17:{{.*}} note: 'Camera' created here
// CHECK: :17:{{.*}} note: stored in 'loose'
int stray(int i) { return static_cast<Light *>(loose[i])->watts; }

int load(int i) {
  Item *item = items[i];
  return item->kind() == 0 ? static_cast<Light *>(item)->watts : 0;
}
// CHECK: :[[@LINE+2]]:{{.*}} warning: 'Mesh' object may be cast to 'Light'; 1 of the 2 casts of 'items' has a guard, but not this one
// CHECK: :[[@LINE-3]]:{{.*}} note: this cast of the same place has a guard
int dim(int i) { return static_cast<Light *>(items[i])->watts /= 2; }

// No wrong class is seen to flow here.
int given(Item *item) { return static_cast<Light *>(item)->watts; }

// SUMMARY:      the likeliest suspects, of 2
// SUMMARY-NEXT: 1. {{.*}}:32:{{.*}}: a 'Mesh' may be cast to 'Light'
// SUMMARY-NEXT: 2. {{.*}}:24:{{.*}}: a 'Camera' may be cast to 'Light'

// JSON:      "suspect": {
// JSON-NEXT:   "rank": 2,
// JSON-NEXT:   "class": "Camera",
// JSON-NEXT:   "evidence": "flows",
// JSON:        "text": "'Camera' created here"
// JSON:      "suspect": {
// JSON-NEXT:   "rank": 1,
// JSON-NEXT:   "class": "Mesh",
// JSON-NEXT:   "evidence": "guarded elsewhere",
