//===- Options.h - What the engine may assume and spend ---------*- C++ -*-===//

#ifndef FJCHECK_INFER_PROGRAM_OPTIONS_H
#define FJCHECK_INFER_PROGRAM_OPTIONS_H

namespace fjcheck {

/// Budgets count work, not time, so results repeat. A spent one makes the
/// casts concerned `unknown`, or merges what was kept apart.
struct Budgets {
  /// Instructions for one run of the executor. One typing of a body, and the
  /// search for one site, get fixed parts of it.
  unsigned Steps = 200000;
  /// Calls inlined one inside another; bodies typed so.
  unsigned Nesting = 256;
  /// Environments kept apart at one point of a function.
  unsigned Disjuncts = 48;
  /// Times that the executor unfolds a loop or a recursive call.
  unsigned Unfoldings = 64;
  /// Levels of callers searched for one site; hazards of one function.
  unsigned Callers = 200;
  /// Depth of the types that are printed and exported.
  unsigned TypeDepth = 8;
};

struct InferOptions {
  /// No classes or writes exist beyond those of the program.
  bool WholeProgram = false;
  /// Only Unsafe judgements are wanted, so nothing is spent on proofs.
  bool OnlyFaults = false;
  /// The typings are wanted for their own sake, even where no site needs them.
  bool TypesEverything = false;
  /// Check the typings, and the proofs that rest on them.
  bool Verify = false;
  Budgets Budget;

  /// A build with assertions, such as the tests use, always does.
  bool verifies() const {
#ifdef NDEBUG
    return Verify;
#else
    return true;
#endif
  }
};

} // namespace fjcheck

#endif // FJCHECK_INFER_PROGRAM_OPTIONS_H
