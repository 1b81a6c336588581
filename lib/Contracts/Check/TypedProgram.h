//===- TypedProgram.h - A program with all its typings ----------*- C++ -*-===//

#ifndef FJCHECK_CONTRACTS_CHECK_TYPEDPROGRAM_H
#define FJCHECK_CONTRACTS_CHECK_TYPEDPROGRAM_H

#include "Infer/Typings/Facts.h"

namespace fjcheck {

/// The typings of every function and class, whether or not a cast needs them.
struct TypedProgram {
  /// If \p Closed, the classes and stores seen are taken for all there are.
  TypedProgram(const Program &P, const InferOptions &Given, bool Closed)
      : P(P), Options{.WholeProgram = Given.WholeProgram,
                      .TypesEverything = true,
                      .Verify = Given.Verify,
                      .Budget = Given.Budget},
        H(P), U(P, H), Known(P, H, U, Options, Closed) {}

  typing::Solution &solution() { return Known.solution(); }
  typing::Lattice &lattice() { return solution().All.Typing.Types; }
  const typing::FunctionTyping &operator[](FunctionId F) {
    return solution().All.Typing[F];
  }
  /// What a pointer to \p C may point to.
  typing::TargetsId instances(ClassId C) {
    return solution().All.Tracked.instances(C);
  }

  const Program &P;
  const InferOptions Options;
  Hierarchy H;
  Uses U;
  Facts Known;
  World &W = Known.W;
};

} // namespace fjcheck

#endif // FJCHECK_CONTRACTS_CHECK_TYPEDPROGRAM_H
