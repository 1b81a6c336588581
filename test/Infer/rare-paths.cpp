// What seldom happens still spoils a proof, but is no witness.
// RUN: %verdicts %s --whole-program
#include "Inputs/shapes.h"
#include <cstdlib>
#include <iostream>
#include <memory>
#include <new>

static Square square;

void nullFromNew() {
  Shape *s = new (std::nothrow) Circle;
  (void)(Circle *)(s ? s : &square); // unknown
}

void nullFromMalloc() {
  if (!std::malloc(8))
    (void)(Circle *)(Shape *)&square; // unknown
}

void outOfMemory() {
  try {
    new Circle;
  } catch (const std::bad_alloc &) {
    (void)(Circle *)(Shape *)&square; // unknown
  }
}

// Owners are not counted, so the pointer may have expired.
void expired() {
  auto owner = std::make_shared<Square>();
  std::weak_ptr<Shape> weak = owner;
  if (auto locked = weak.lock())
    std::static_pointer_cast<Circle>(locked); // unknown
}

// A library throws none of the user's classes.
void libraryException() {
  try {
    std::cout << 1;
    throw Circle();
  } catch (Shape &s) {
    (void)(Circle &)s; // safe
  }
}

// A class test does not see a private base.
struct Mark { virtual ~Mark() = default; };
struct Secret : Square, private Mark {};
void privateBase() {
  Secret secret;
  Shape *s = &secret;
  if (!dynamic_cast<Mark *>(s))
    (void)(Circle *)s; // unknown
}
