// An unproved cast names the place that spoils its proof.
struct Pet {
  virtual ~Pet();
};
struct Dog : Pet {
  int bones;
};
struct Owl : Pet {};
struct Pen {
  Pet *guest;
} pens[2];
int pick();

// No signature is offered that a store is known to break.
// RUN: fjcheck --whole-program %s --explain %s:%(line+12) -- | FileCheck %s --implicit-check-not='would supply'
// CHECK:      is unknown
// CHECK:      spoilers.cpp:[[@LINE+9]]:{{[0-9]+}}: an 'Owl' is stored in field 'guest'
// CHECK-NEXT: what helps: test the class before the cast
// CHECK-NEXT: a guard that would prove it:
// CHECK-NEXT:   auto *operand = pens[pick()].guest;
// CHECK-NEXT:   if (dynamic_cast<const Dog *>(operand))
// CHECK-NEXT:     ... static_cast<Dog *>(operand) ...
// CHECK-NEXT: typing: feed() -> int
void fill() { pens[0].guest = new Dog; }

void spoil() { pens[1].guest = new Owl; }
int feed() { return static_cast<Dog *>(pens[pick()].guest)->bones; }

// The summary ranks the places that spoil several.
// RUN: fjcheck --whole-program %s -- 2>&1 | FileCheck %s --check-prefix=SUMMARY
// SUMMARY:      the places that spoil the most proofs:
// SUMMARY-NEXT: 2 {{.*}}spoilers.cpp:[[@LINE-6]]:{{[0-9]+}}: an 'Owl' is stored
int walk() { return static_cast<Dog *>(pens[pick()].guest)->bones; }
