//===- RandomProgram.h - Seeded FJ¢ programs --------------------*- C++ -*-===//

#ifndef FJCHECK_TEST_UNIT_CALCULUS_RANDOMPROGRAM_H
#define FJCHECK_TEST_UNIT_CALCULUS_RANDOMPROGRAM_H

#include "Calculus/ClassTable.h"

namespace fjcheck::fj {

/// A well-formed program that ignores its declared types. The same seed gives
/// the same program everywhere.
struct RandomProgram : Context {
  RandomProgram(unsigned Seed, bool WithCasts);

  std::string Text;
  TermRef Main = nullptr;
};

} // namespace fjcheck::fj

#endif // FJCHECK_TEST_UNIT_CALCULUS_RANDOMPROGRAM_H
