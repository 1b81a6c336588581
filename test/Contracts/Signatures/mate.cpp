// RUN: fjcheck %s --report=%t.json -- 2>&1 | FileCheck %s --implicit-check-not=warning:
// RUN: FileCheck %s --check-prefix=REPORT < %t.json
#include "animals.h"

FJCHECK_TYPE("((Dog+) -> Dog+) & ((Cat+) -> Cat+)") Animal *mate(Animal *);
FJCHECK_TYPE("('a) -> 'a") Animal *clone(Animal *);
FJCHECK_TYPE("() -> Cat") Animal *unused();

// REPORT:      "line": [[@LINE+5]],
// REPORT:      "verdict": "safe",
// REPORT:      "trusts": [
// REPORT-NEXT:   "the signature of 'mate'"
// REPORT-NEXT: ]
Dog *right(Dog *dog) { return static_cast<Dog *>(mate(dog)); }

// CHECK: :[[@LINE+2]]:{{.*}} warning: 'Cat' object is cast to 'Dog' [fjcheck-unsafe-downcast]
// CHECK: :[[@LINE+1]]:{{.*}} note: by its signature, 'mate' returns 'Cat+' here
Dog *wrong(Cat *cat) { return static_cast<Dog *>(mate(cat)); }

// CHECK: :[[@LINE+2]]:{{.*}} warning: no conjunct of the signature of 'mate' accepts this call, which passes a 'Bird' [fjcheck-signature]
// CHECK: :5:{{.*}} note: the signature is here
void refused() { mate(new Bird); }

// An argument of which nothing is known is no witness, and proves nothing.
Dog *either(Animal *animal) { return static_cast<Dog *>(mate(animal)); }

// Null fits each conjunct, so the result fits each too.
void none() { mate(nullptr); }

Cat *instance(Cat *cat) { return static_cast<Cat *>(clone(cat)); }

// CHECK: 4 casts: 2 safe, 1 unsafe, 0 required, 1 unknown
