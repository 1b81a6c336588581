// An unproved cast names the place that spoils its proof, and what to state.
// DEFINE: %{explain} = fjcheck --whole-program %s --explain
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

// RUN: %{explain} %s:%(line+7) -- | FileCheck %s --check-prefix=FIELD
// FIELD: is unknown
// FIELD: remedies.cpp:[[@LINE+4]]:{{[0-9]+}}: an 'Owl' is stored in field 'guest'
// FIELD-NEXT: what helps: test the class before the cast, or give the field a signature
// FIELD-NEXT: a signature that would supply it: Pen::guest: Dog+
void fill() { pens[0].guest = new Dog; }
void spoil() { pens[1].guest = new Owl; }
int feed() { return static_cast<Dog *>(pens[pick()].guest)->bones; }

// With that signature the store is at fault, and no longer only the cast.
// RUN: printf 'fjci 1\nfield Pen::guest\n  signature Dog+\n' > %t.fjci
// RUN: fjcheck --whole-program %s --contract=%t.fjci -- 2>&1 | FileCheck %s --check-prefix=PASTED
// PASTED: remedies.cpp:[[@LINE-6]]:{{.*}}[fjcheck-signature]
