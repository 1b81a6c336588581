// Pointers to members are name variables: a selection by one needs the member,
// and two that may be equal may alias.
// RUN: fjcheck --whole-program %s -- 2>&1 | FileCheck %s --implicit-check-not=warning:
// RUN: fjcheck --whole-program %s -- -DWRONG 2>&1 | FileCheck %s --check-prefix=WRONG
#include "shapes.h"

struct Window {};
struct Button : Window { int clicks = 0; void onClick() { ++clicks; } };
struct Label : Window {};
using Handler = void (Window::*)();

void dispatch(Window *window, Handler handler) {
  // WRONG: :[[@LINE+1]]:{{.*}} 'Label' has no {{.*}}'onClick'{{.*}} [fjcheck-message-not-understood]
  (window->*handler)();
}

struct Pair { Shape *first, *second; };

int distinct() {
  Pair pair{new Circle, new Circle};
  Shape *Pair::*written = &Pair::second, *Pair::*read = &Pair::first;
  pair.*written = new Square;
  return static_cast<Circle *>(pair.*read)->radius;
}

int maybeEqual(Shape *Pair::*written, Shape *Pair::*read) {
  Pair pair{new Circle, new Circle};
  pair.*written = new Square;
  return static_cast<Circle *>(pair.*read)->radius;
}

int main() {
  Handler table[] = {static_cast<Handler>(&Button::onClick)};
  dispatch(new Button, table[0]);
#ifdef WRONG
  dispatch(new Label, table[0]);
#endif
}
// CHECK: 2 casts: 1 safe, 0 unsafe, 0 required, 1 unknown
