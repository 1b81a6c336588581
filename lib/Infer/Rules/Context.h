//===- Context.h - What every rule is given ---------------------*- C++ -*-===//

#ifndef FJCHECK_INFER_RULES_CONTEXT_H
#define FJCHECK_INFER_RULES_CONTEXT_H

#include "Infer/Rules/Ledger.h"
#include "Infer/Rules/Tracking.h"

namespace fjcheck::typing {

/// Where a Send goes, for one type of receiver.
struct Overriders {
  struct Case {
    FunctionId Callee;
    TargetsId Receivers, Stages;
  };
  std::vector<Case> Cases;
  /// Some receiver may be of a class that is not seen.
  bool Incomplete = false;
  const Effects *Does = nullptr;
};

/// The typings of one program under one assumption about unseen code, with the
/// tables that they are read by.
struct Universe {
  explicit Universe(World &W)
      : W(W), Typing(W.P, W.H), Tracked(W, Typing.Types) {}

  World &W;
  ProgramTyping Typing;
  Tracking Tracked;

  // These remember functions of the program alone.
  llvm::DenseMap<std::pair<TargetsId, ClassId>, TargetsId> Conforming, Erased;
  llvm::DenseMap<TargetsId, TargetsId> Cells;
  llvm::DenseMap<std::tuple<unsigned, uint32_t, TargetsId>, TargetsId> Parts;
  llvm::DenseMap<std::pair<TargetsId, IntsId>, TargetsId> Numbered;
  llvm::DenseMap<std::tuple<TargetsId, TargetsId, SelectorId, unsigned>,
                 std::unique_ptr<Overriders>>
      Dispatches;
};

struct Context {
  Context(Universe &All, Ledger &Claims, FunctionId Function, TargetsId InView)
      : All(All), W(All.W), P(W.P), L(All.Typing.Types), Tracked(All.Tracked),
        Claims(Claims), Function(Function), InView(InView),
        NumArguments(Function ? P[Function].Params.size() : 0) {
    if (!Function)
      return;
    Parameters = All.Typing[Function].Parameters;
    FirstUpdate = NumArguments + P[Function].NumRegisters;
  }

  Universe &All;
  World &W;
  const Program &P;
  Lattice &L;
  Tracking &Tracked;
  Ledger &Claims;
  /// None while the rules play unseen code.
  FunctionId Function;
  TargetsId InView;
  uint32_t NumArguments;
  /// The first register that is not the body's.
  uint32_t FirstUpdate = 0;
  /// The instruction being typed, if one is.
  const Instr *At = nullptr;
  /// As they were at the start, though a recursive call may widen them.
  llvm::SmallVector<Variable, 2> Parameters;
};

/// Where the environments go that leave an instruction, if not straight on.
struct Successors {
  bool HasHandler = false;
  Environments Returned, Thrown;

  void raise(const Environment &E) {
    if (HasHandler)
      Thrown.push_back(E);
  }
};

} // namespace fjcheck::typing

#endif // FJCHECK_INFER_RULES_CONTEXT_H
