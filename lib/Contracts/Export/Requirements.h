//===- Requirements.h - What callers must pass ------------------*- C++ -*-===//
//
// A hazard is a set of arguments with which a cast may fail. A requirement says
// the opposite, as far as the type language can: which arguments will do.
//
//===----------------------------------------------------------------------===//

#ifndef FJCHECK_CONTRACTS_EXPORT_REQUIREMENTS_H
#define FJCHECK_CONTRACTS_EXPORT_REQUIREMENTS_H

#include "Contracts/Export/Phrases.h"

namespace fjcheck {

/// The requirements of one function.
class Requirements {
public:
  Requirements(Scope &Names, FunctionId Function)
      : Names(Names), Id(Function), F(Names.P[Function]) {}

  /// Rules out \p Cast, if a type can. It is a hazard of \p Entry, which is the
  /// function or stands for its callers.
  void add(TypedProgram &Closed, FunctionId Entry, const typing::Hazard &Cast);
  /// Keeps what clauses can say, after the last `add`.
  void settle();

  /// Whether no call that meets them has the hazard \p Cast of \p Typed.
  bool excludes(TypedProgram &Typed, const typing::Hazard &Cast) const;
  std::vector<Clause> clauses() const;

private:
  /// For each parameter, the integers that a call passes.
  using Calls = std::vector<IntSet>;
  /// An argument, or what its fields lead to when the call is made.
  struct Operand {
    unsigned Parameter = 0;
    llvm::SmallVector<FieldId, 2> Path;
    friend bool operator==(const Operand &, const Operand &) = default;
  };
  /// In some calls, an operand must derive from To or from one of Spared, which
  /// a guard turns away.
  struct Demand {
    Operand Of;
    ClassId To;
    std::vector<ClassId> Spared;
    Calls When;
    Location Cast;
  };

  std::optional<Operand> trace(const typing::Environment &Arrow,
                               typing::VarId V) const;
  Calls callsOf(typing::Lattice &L, const typing::Environment &Arrow) const;
  std::optional<std::vector<ClassId>>
  sparedBy(TypedProgram &Closed, FunctionId Entry,
           const typing::Hazard &Cast) const;
  bool hasOtherConditions(const typing::Environment &Arrow,
                          const Demand &D) const;

  /// The calls, split so that each demand is for all of a part or for none.
  /// Empty unless they are few, and each has few constants.
  std::vector<Calls> split() const;
  void keepOneCondition();
  TypeRef typeOf(const Demand &D) const;
  Clause clauseFor(const Demand &D) const;
  Clause intersection() const;

  Scope &Names;
  FunctionId Id;
  const Function &F;
  std::vector<Demand> Demands;
  /// If any, the demands with conditions are written as an arrow for each.
  std::vector<Calls> Forms;
};

} // namespace fjcheck

#endif // FJCHECK_CONTRACTS_EXPORT_REQUIREMENTS_H
