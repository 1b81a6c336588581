//===- TypedProgram.h - A program with its typings --------------*- C++ -*-===//

#ifndef FJCHECK_INFER_TYPINGS_TYPEDPROGRAM_H
#define FJCHECK_INFER_TYPINGS_TYPEDPROGRAM_H

#include "Infer/Typings/Facts.h"

namespace fjcheck {

/// Owns the typings of a program, and the tables that they are read by. They
/// are inferred when they are first asked for.
struct TypedProgram {
  /// If \p Closed, the classes and stores seen are taken for all there are.
  TypedProgram(const Program &P, const InferOptions &Given, bool Closed)
      : P(P), Options(Given), H(P), U(P, H), Known(P, H, U, Options, Closed) {}

  typing::Solution &solution() { return Known.solution(); }
  typing::Lattice &lattice() { return solution().All.Typing.Types; }
  typing::Tracking &tracked() { return solution().All.Tracked; }
  const typing::FunctionTyping &operator[](FunctionId F) {
    return solution().All.Typing[F];
  }

  const Program &P;
  const InferOptions Options;
  Hierarchy H;
  Uses U;
  Facts Known;
  World &W = Known.W;
};

/// \p Options, for typing every function and class whether or not a cast needs
/// it.
inline InferOptions typingEverything(InferOptions Options) {
  Options.TypesEverything = true;
  return Options;
}

} // namespace fjcheck

#endif // FJCHECK_INFER_TYPINGS_TYPEDPROGRAM_H
