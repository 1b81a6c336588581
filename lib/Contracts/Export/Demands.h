//===- Demands.h - What is asked of one function ----------------*- C++ -*-===//

#ifndef FJCHECK_CONTRACTS_EXPORT_DEMANDS_H
#define FJCHECK_CONTRACTS_EXPORT_DEMANDS_H

#include "Contracts/Check/Claims.h"
#include "llvm/ADT/MapVector.h"

namespace fjcheck {

/// The arrows that casts need of a function's arguments, or of its result. One
/// integer parameter may choose among them, as `isDog` does in
/// `isDog ? (Dog *)pet : (Cat *)pet`.
class Demands {
public:
  /// An arrow, and the calls that must meet it.
  struct Demand {
    TypeRef Arrow = nullptr;
    std::optional<CallFilter> When;
    Location Cast;
  };

  /// \p Values has, for each parameter, those with which the cast may be
  /// reached; it is empty for a result. Returns whether any of this is news.
  bool add(TypeRef Arrow, Location Cast, llvm::ArrayRef<IntSet> Values);

  /// Leaves out those that contradict each other, since something that we do
  /// not follow must be what chooses between them.
  std::vector<Demand> separately(Scope &Names) const;
  /// The same as one arrow for each kind of call; each call is of one kind.
  std::vector<Demand> byKindOfCall(Scope &Names) const;

private:
  struct Origin {
    Location Cast;
    std::vector<IntSet> Values;
  };
  /// The parameter that restricts the most arrows, if any does.
  std::optional<unsigned> chooser() const;

  llvm::MapVector<TypeRef, Origin> Arrows;
};

/// \p When, as a contract says it of \p F.
CallCondition conditionFor(const Function &F, const CallFilter &When);

} // namespace fjcheck

#endif // FJCHECK_CONTRACTS_EXPORT_DEMANDS_H
