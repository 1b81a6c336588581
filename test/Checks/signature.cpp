// RUN: fjcheck %s --extra-arg=-I%root/include --checks=fjcheck-unproven-downcast,fjcheck-signature,fjcheck-unsafe-downcast -- 2>&1 \
// RUN:   | FileCheck %s --implicit-check-not=warning:
#include "../Link/Inputs/animals.h"

FJCHECK_TYPE("((Dog+) -> Dog+) & ((Cat+) -> Cat+)")
Animal *same(Animal *animal) { return animal; }

// CHECK: :[[@LINE+2]]:{{.*}} warning: 'alwaysDog' does not meet the conjunct '(Cat+) -> Cat+' of its signature: it returns a 'Dog' [fjcheck-signature]
FJCHECK_TYPE("((Dog+) -> Dog+) & ((Cat+) -> Cat+)")
Animal *alwaysDog(Animal *) { return new Dog; }

// A signature that is broken, or not proved, promises nothing.
// CHECK: :[[@LINE+1]]:{{.*}} warning: 'Dog' object is cast to 'Cat'
Cat *deceived(Cat *cat) { return static_cast<Cat *>(alwaysDog(cat)); }
// CHECK: :[[@LINE+1]]:{{.*}} warning: cast to 'Animal' is not proved safe
FJCHECK_TYPE("(int) -> Dog+") Animal *forged(long n) { return (Animal *)n; }
// CHECK: :[[@LINE+1]]:{{.*}} warning: cast to 'Dog' is not proved safe
Dog *unproved() { return static_cast<Dog *>(forged(1)); }

// Callers see only the signature.
FJCHECK_TYPE("() -> Dog | Cat") Animal *vague() { return new Dog; }
// CHECK: :[[@LINE+1]]:{{.*}} warning: cast to 'Dog' is not proved safe
Dog *hidden() { return static_cast<Dog *>(vague()); }

// The body may rely on its parameters, and each call is checked.
FJCHECK_TYPE("(Dog+) -> int")
int tricks(Animal *animal) { return static_cast<Dog *>(animal)->tricks; }
FJCHECK_TYPE("(Dog+) -> omega") void walk(Animal *);
void calls() {
  tricks(new Dog);
  // CHECK: :[[@LINE+1]]:{{.*}} warning: 'walk' gets a 'Cat' where its signature requires 'Dog+'
  walk(new Cat);
  // CHECK: :[[@LINE+1]]:{{.*}} warning: 'walk' gets a 'Bird' where
  walk(new Bird);
}

// A recursive call may assume the signature.
FJCHECK_TYPE("(int) -> Dog+")
Animal *nth(int n) { return n ? nth(n - 1) : new Dog; }
Dog *tenth() { return static_cast<Dog *>(nth(10)); }

struct Breeder {
  FJCHECK_TYPE("() -> Dog+") virtual Animal *breed() = 0;
};
struct Cattery : Breeder {
  // CHECK: :[[@LINE+2]]:{{.*}} warning: 'Cattery::breed' does not meet the conjunct '() -> Dog+'
  // CHECK: note: the signature is inherited from here
  Animal *breed() override { return new Cat; }
};
struct Shelter {
  FJCHECK_TYPE("() -> Dog+") virtual Animal *adopt() = 0;
};
struct Pound : Shelter {
  Animal *adopt() override { return new Dog; }
};
Dog *adopted(Shelter &shelter) { return static_cast<Dog *>(shelter.adopt()); }

struct Kennel { FJCHECK_TYPE("Dog+") Animal *guest; };
void admit(Kennel &kennel, Dog *dog) { kennel.guest = dog; }
Dog *guestOf(Kennel &kennel) { return static_cast<Dog *>(kennel.guest); }

struct Basket { FJCHECK_TYPE("Cat+") Animal *guest; };
// CHECK: :[[@LINE+1]]:{{.*}} warning: a 'Dog' is stored in 'guest', whose signature requires 'Cat+'
void intrude(Basket &basket) { basket.guest = new Dog; }

// A store through the field's address is not checked, so loads gain nothing.
struct Cage { FJCHECK_TYPE("Bird+") Animal *guest; };
Animal **door(Cage &cage) { return &cage.guest; }
// CHECK: :[[@LINE+1]]:{{.*}} warning: cast to 'Bird' is not proved safe
Bird *caged(Cage &cage) { return static_cast<Bird *>(cage.guest); }

// A callback is tried as the function would call it.
FJCHECK_TYPE("(() -> Dog+) -> omega") void fill(Animal *(*source)());
// CHECK: :[[@LINE+1]]:{{.*}} warning: 'fill' gets a 'Cat' where its signature requires 'Dog+'
void fillBadly() { fill([]() -> Animal * { return new Cat; }); }
