//===- Tests.h - What a run notes of the tests that it passes ---*- C++ -*-===//

#ifndef FJCHECK_INFER_EXECUTOR_TESTS_H
#define FJCHECK_INFER_EXECUTOR_TESTS_H

#include "Infer/Program/Hierarchy.h"
#include "Infer/States/Value.h"

namespace fjcheck {

/// A branch that is taken because an object has one of a few classes, such as a
/// `case`, and not because it lacks some other, as an `else` is.
struct Naming {
  ChoiceId Path;
  ContextId In;
  OriginId Subject;
  ClassSet Classes;
  const Location *Test = nullptr;
};

/// A test of an object's class that comes after a cast of the object, and asks
/// whether that cast was right.
struct Afterthought {
  /// The index of the arrival at the cast.
  size_t Cast = 0;
  /// The branch for the wrong classes, and those classes.
  ChoiceId Path;
  ClassSet Classes;
  const Location *Test = nullptr;
};

} // namespace fjcheck

#endif // FJCHECK_INFER_EXECUTOR_TESTS_H
