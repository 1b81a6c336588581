//===- Environment.h - Type variables and their facts -----------*- C++ -*-===//
//
// Each register holds a type variable. Two registers with one variable hold the
// same value, so narrowing the one narrows the other. Facts relate variables:
// one is a field of another, or the result of comparing two.
//
//===----------------------------------------------------------------------===//

#ifndef FJCHECK_INFER_DOMAIN_ENVIRONMENT_H
#define FJCHECK_INFER_DOMAIN_ENVIRONMENT_H

#include "Infer/Domain/Lattice.h"
#include "Infer/Program/CallGraph.h"
#include "Support/FlatMap.h"

namespace fjcheck::typing {

struct Variable {
  enum Flag : uint8_t {
    /// The object is certainly at one of its Stages.
    Unfinished = 1,
    /// No other pointer leads to the object.
    Hidden = 2,
    /// The value was there when the function was entered.
    FromEntry = 4,
    /// The object was created in this function.
    Created = 8,
    /// It is the tag of a class that is only ever built as a base.
    Unset = 16,
    /// Those that a join keeps only if both sides have them.
    Certain = 31,
    /// This function may be building or destroying the object.
    Owned = 32,
    /// The object may change under a name of another type, as in a union.
    Overlaid = 64,
  };

  Type Is;
  /// The classes that the object may have for being half-built.
  TargetsId Stages = NoTargets;
  /// A bit for each parameter that may be this very object.
  uint32_t Parameters = 0;
  uint8_t Flags = 0;
  /// The last test that narrowed its targets. It only explains.
  const Location *Guard = nullptr;
};
using VarId = Id<Variable>;

/// Parameters past the last bit share it.
inline uint32_t parameterBit(size_t Index) {
  return 1U << std::min<size_t>(Index, 31);
}

/// `Result = Of op With`, where an operand may be absent.
struct Fact {
  enum Kind : uint8_t {
    // These depend on their operands alone.
    Binary,  ///< Ref packs the operation and its type.
    Serial,  ///< The number that a counter gave the global Ref.
    Member,  ///< The address of field Ref, beside the key With if there is one.
    Element, ///< The address With elements on; Ref is their class, if any.
    // These depend on memory too.
    Field,   ///< Field Ref.
    Content, ///< What the address holds; Ref packs its type.
    Answer,  ///< The result of sending selector Ref.
    Query,   ///< The result of function Ref, which only reads.
    Class,   ///< The dynamic class.
    // These are only ever Linked.
    Keyed,      ///< A value that goes with the key Of in dependence Ref.
    Allocation, ///< New storage of target Ref, made for the object Of.
  };
  enum Flag : uint8_t {
    /// Asking again would give the same result.
    Current = 1,
    /// Asking at the function's entry would have given it.
    AtEntry = 2,
    /// The result's type follows from the operands', and so narrows them.
    Linked = 4,
    /// The comparison has shown its operands to be equal.
    Equates = 8,
    /// Those that a join keeps only if both sides have them.
    Certain = 15,
    /// Any write may change it.
    Fragile = 16,
    /// The field may not go with the rest of its record just now.
    Untied = 32,
    /// The field is the key that its owner was picked or made for.
    Selects = 64,
  };

  Kind Is = Binary;
  uint8_t Flags = 0;
  uint32_t Ref = 0;
  VarId Of, With, Result;
  /// The type that asking again would give if this fact were forgotten. It only
  /// tells which facts are worth keeping.
  Type Anyway;

  bool isPure() const { return Is <= Element; }
  /// Whether the result may depend on the stage of some object.
  bool asksObject() const { return Is >= Answer && Is <= Class; }
  bool asksAs(const Fact &Other) const {
    return Is == Other.Is && Ref == Other.Ref;
  }
};

/// The first registers keep the arguments, and the body's come after them. In
/// an arrow, its result or its other subjects come after them. The last ones
/// hold the objects whose records are half updated.
struct Environment {
  FlatMap<uint32_t, VarId> Registers;
  std::vector<Variable> Variables;
  std::vector<Fact> Facts;
  /// What may have been written since the entry, sorted. A lone null stands for
  /// all that the function may write.
  llvm::SmallVector<const Effects *, 2> Written;

  Variable &operator[](VarId V) { return Variables[V.Index]; }
  const Variable &operator[](VarId V) const { return Variables[V.Index]; }
  VarId add(Variable V) {
    Variables.push_back(V);
    return VarId(Variables.size() - 1);
  }
  VarId held(uint32_t Register) const {
    const VarId *Found = Registers.find(Register);
    return Found ? *Found : VarId();
  }
  void noteWritten(const Effects *Does);
  /// Whether facts lead from \p V back to an operand that \p IsSource.
  bool derives(VarId V, llvm::function_ref<bool(VarId)> IsSource) const;
};

using Environments = std::vector<Environment>;

Variable join(Lattice &L, const Variable &A, const Variable &B);
bool includes(Lattice &L, const Variable &Wide, const Variable &Narrow);

/// Whether every state of \p Narrow is one of \p Wide, which a join has made.
bool includes(Lattice &L, const Environment &Wide, const Environment &Narrow);

} // namespace fjcheck::typing

#endif // FJCHECK_INFER_DOMAIN_ENVIRONMENT_H
