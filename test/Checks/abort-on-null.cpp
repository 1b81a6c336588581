// An abort that a null result leads to is no gap in a dispatch, though a class
// was tested before it.
// RUN: fjcheck --whole-program %s -- 2>&1 | FileCheck %s --implicit-check-not=warning
// CHECK: 0 casts
#include <stdlib.h>
struct Address {
  virtual ~Address() {}
};
struct Local : Address {};
struct Remote : Address {};
void *transmit();

int send(Address &to) {
  if (!dynamic_cast<Remote *>(&to))
    return 0;
  if (transmit())
    return 1;
  abort();
}
