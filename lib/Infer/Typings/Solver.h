//===- Solver.h - The fixed point over a program ----------------*- C++ -*-===//
//
// A body is typed against the typings found so far, and again whenever one that
// it read has grown. It is never typed for the sake of one caller.
//
//===----------------------------------------------------------------------===//

#ifndef FJCHECK_INFER_TYPINGS_SOLVER_H
#define FJCHECK_INFER_TYPINGS_SOLVER_H

#include "Infer/Rules/Context.h"
#include "llvm/ADT/MapVector.h"

namespace fjcheck::typing {

/// A place at which no caller can be asked to keep a site from failing.
struct Failure {
  Place Site;
  /// The site itself or a call that leads to it; with no instruction, a call of
  /// the function by unseen code.
  Place At;
  /// Just the values that fail.
  Variable Operand;
};

struct Solution {
  explicit Solution(World &W) : All(W) {}

  Universe All;
  /// All that gets to each cast, on any call.
  llvm::DenseMap<const Instr *, Variable> Operands;
  /// By the instruction of the site.
  llvm::DenseMap<const Instr *, std::vector<Failure>> Failures;
  /// The functions that may call each one, sorted.
  std::vector<std::vector<FunctionId>> Callers;
  /// By Column::key: the functions that store a pointer there, sorted.
  llvm::DenseMap<uint64_t, llvm::SmallVector<FunctionId, 2>> Writers;
};

/// Infers the least typings that allow all that the program and unseen code do.
std::unique_ptr<Solution> solve(World &W);

} // namespace fjcheck::typing

#endif // FJCHECK_INFER_TYPINGS_SOLVER_H
