// A signature that is not proved passes the doubt to the store that may break it.
// DEFINE: %{explain} = fjcheck --whole-program %s --explain
#include "animals.h"

Animal *stray();
struct Pen { FJCHECK_TYPE("Dog+") Animal *guest; } pens[2];
struct Nest { FJCHECK_TYPE("Bird+") Animal *guest; } nests[2];
int pick();

// RUN: %{explain} %s:%(line+7) -- | FileCheck %s --check-prefix=STORE
// STORE: is unknown
// STORE-NEXT: because: the signature of 'guest' would prove it, but a store is not proved to keep it
// STORE: lapses.cpp:[[@LINE+3]]:{{[0-9]+}}: this store is not proved to keep the signature of 'guest'
// STORE: a signature that would supply it: stray: () -> Dog+
void fill() { pens[0].guest = new Dog; }
void adopt() { pens[1].guest = stray(); }
int feed() { return static_cast<Dog *>(pens[pick()].guest)->tricks; }

// The signature that it suggests next proves the cast, on trust.
// RUN: printf 'fjci 1\nfunction stray\n  signature () -> Dog+\n' > %t.fjci
// RUN: %{explain} %s:%(line-4) --contract=%t.fjci -- | FileCheck %s --check-prefix=PASTED
// PASTED: is safe
// PASTED: trusts: the signature of 'stray'

// Each cast names the store to its own field.
// RUN: %{explain} %s:%(line+3) -- | FileCheck %s --check-prefix=OTHER
// OTHER: lapses.cpp:[[@LINE+1]]:{{[0-9]+}}: this store is not proved to keep
void forge(long address) { nests[0].guest = (Animal *)address; }
Bird *hatch() { return static_cast<Bird *>(nests[pick()].guest); }

// A body that keeps its signature only if no other code stores is trusted to.
// RUN: fjcheck %s --explain %s:%(line+4) -- | FileCheck %s --check-prefix=OPEN
// OPEN: trusts: the signature of 'favourite'
Animal *chosen = new Cat;
FJCHECK_TYPE("() -> Cat+") Animal *favourite() { return chosen; }
Cat *stroke() { return static_cast<Cat *>(favourite()); }
