// RUN: fjcheck --print-types %s -- > %t
// DEFINE: %{types} = FileCheck %s --match-full-lines --input-file %t --check-prefix

// RUN: %{types} CLASS
// CLASS: class Pet: mu X. Pet+ & (Cat & <tag: 2> & <legs: () -> 4> & <mate: () -> Cat & <tag: 2>> | Dog & <tag: 1> & <legs: () -> 4> & <mate: () -> Dog & <tag: 1>> | Owl & <tag: 3> & <legs: () -> 2> & <mate: () -> X>)
struct Pet {
  int tag;
  explicit Pet(int tag) : tag(tag) {}
  virtual int legs() const = 0;
  virtual Pet *mate();
};
struct Dog : Pet {
  int bones;
  Dog() : Pet(1) {}
  int legs() const override { return 4; }
};
struct Cat : Pet {
  int lives;
  Cat() : Pet(2) {}
  int legs() const override { return 4; }
  Pet *mate() override { return new Cat; }
};
struct Owl : Pet {
  Owl() : Pet(3) {}
  int legs() const override { return 2; }
  Pet *mate() override { return this; }
};

// RUN: %{types} OVERRIDERS
// OVERRIDERS:      Pet::mate(this: 'a) -> 'a | Cat & <tag: 2> | Dog & <tag: 1>
// OVERRIDERS-NEXT:   & (Dog+) -> Dog & <tag: 1>
// OVERRIDERS-NEXT:   & (Cat+) -> Cat & <tag: 2>
// OVERRIDERS-NEXT:   & (Owl+ & 'a) -> 'a
Pet *Pet::mate() { return new Dog; }

// RUN: %{types} VARIABLES
// VARIABLES-DAG: same(p: 'a) -> 'a
// VARIABLES-DAG: Rack::put(this: Rack+, p: 'a) -> omega, writing this.slot: 'a
// VARIABLES-DAG: Rack::get(this: <slot: 'a>) -> 'a
// VARIABLES-DAG: wrap(p: 'a) -> Rack & <slot: 'a>
Pet *same(Pet *p) { return p; }
struct Rack {
  Pet *slot;
  void put(Pet *p) { slot = p; }
  Pet *get() { return slot; }
};
Rack *wrap(Pet *p) { return new Rack{p}; }

// RUN: %{types} TESTS
// TESTS:      isOwl(p: Pet+) -> bool
// TESTS-NEXT:   & (Cat | Dog) -> 0
// TESTS-NEXT:   & (Owl+) -> 1
// TESTS-NEXT: isDog(p: Pet+) -> bool
// TESTS-NEXT:   & (Dog+) -> 1
// TESTS-NEXT:   & (Cat | Owl) -> 0
bool isOwl(Pet *p) { return p->legs() == 2; }
bool isDog(Pet *p) { return p->tag == 1; }

// RUN: %{types} HAZARDS
// HAZARDS:      count(p: Dog+, isDog: 1) -> int
// HAZARDS-NEXT:   & (Cat+, 0) -> int
// HAZARDS-NEXT: restore(p: Dog+) -> Dog | null
// HAZARDS-NEXT: first(all: omega) -> int, unless a cast fails
// HAZARDS-NEXT: odd(p: Pet+, n: int) -> int, unless a cast fails
// RUN: fjcheck %s --explain %s:%(line+4) -- | FileCheck %s --check-prefix=ARROWS
// ARROWS:      typing: count(p: Dog+, isDog: 1) -> int
// ARROWS-NEXT:   & (Cat+, 0) -> int
int count(Pet *p, bool isDog) {
  return isDog ? static_cast<Dog *>(p)->bones : static_cast<Cat *>(p)->lives;
}
Dog *restore(void *p) { return static_cast<Dog *>(p); }
int first(Pet **all) { return static_cast<Dog *>(all[0])->bones; }
int odd(Pet *p, int n) { return count(p, n & 1); }

// RUN: fjcheck --whole-program %s --explain %s:%(line+3) -- | FileCheck %s --check-prefix=EVIDENCE
// EVIDENCE: evidence: typing
// EVIDENCE: typing: bones(p: Pet+) -> int
int bones(Pet *p) { return isDog(p) ? static_cast<Dog *>(p)->bones : 0; }

// RUN: %{types} KEYED
// KEYED: class Pending: {{.*}}(<data: null> | <data: Cat> & <signal: 1> | <data: Dog> & <signal: 0>)
class Pending {
  int signal;
  Pet *data;

public:
  explicit Pending(Dog *dog) : signal(0), data(dog) {}
  explicit Pending(Cat *cat) : signal(1), data(cat) {}
  int deliver() { return signal == 0 ? static_cast<Dog *>(data)->bones : 0; }
};
