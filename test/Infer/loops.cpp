// Loops and recursion of unknown length end, and lose no flow.
// RUN: %verdicts %s --whole-program
#include "Inputs/shapes.h"

struct Link { Shape *item; Link *next; };

static Shape *last(Link *l) { return l->next ? last(l->next) : l->item; }

int main(int argc, char **) {
  Shape *always = new Circle;
  for (int i = 0; i < argc; ++i)
    always = new Circle;
  (void)static_cast<Circle *>(always); // safe

  Shape *late = new Circle;
  for (int i = 0; i < 1000; ++i) {
    (void)static_cast<Circle *>(late); // unknown
    if (i == 900)
      late = new Square;
  }

  Link *list = new Link{new Square, nullptr};
  for (int i = 0; i < argc + 500; ++i)
    list = new Link{new Circle, list};
  (void)static_cast<Circle *>(last(list)); // unknown

  Shape *row[200];
  for (int i = 0; i < 200; ++i)
    row[i] = new Circle;
  (void)static_cast<Circle *>(row[argc]); // safe
  row[argc + 150] = new Square;
  (void)static_cast<Circle *>(row[151]); // unknown

  Circle a;
  Link one{&a, nullptr}, two{&a, nullptr};
  Link *either = &one;
  for (int i = 0; i < argc + 500; ++i)
    either = either == &one ? &two : &one;
  either->item = new Square;
  (void)static_cast<Circle *>(two.item); // unknown
}
