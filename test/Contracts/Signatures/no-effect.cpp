// A signature draws no warning and changes no code, with the plugin or without.
// RUN: %clangxx -Wall -Wextra -pedantic -Werror -c %s -o %t.plain.o -DWITHOUT
// RUN: %clangxx -Wall -Wextra -pedantic -Werror -c %s -o %t.o && cmp %t.o %t.plain.o
// RUN: %clangxx -Werror -fplugin=%plugin -c %s -o %t.o && cmp %t.o %t.plain.o
// RUN: g++ -Wall -Wextra -pedantic -Werror -fsyntax-only %s
#include "animals.h"
#ifdef WITHOUT
#undef FJCHECK_TYPE
#define FJCHECK_TYPE(Type)
#endif

struct Kennel {
  FJCHECK_TYPE("Dog+") Animal *guest;
  FJCHECK_TYPE("() -> Dog+") Animal *unused() { return guest; }
};
FJCHECK_TYPE("(omega) -> Dog+") Animal *guestOf(Kennel &kennel) { return kennel.guest; }
