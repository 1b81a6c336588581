//===- Behaviour.h - What a call does, by region ----------------*- C++ -*-===//

#ifndef FJCHECK_INFER_VIEWS_BEHAVIOUR_H
#define FJCHECK_INFER_VIEWS_BEHAVIOUR_H

#include "Infer/Views/Regions.h"
#include "llvm/ADT/BitVector.h"

namespace fjcheck::views {

/// One way to return. A call that returns takes a way whose region it is in.
struct Outcome {
  Region When;
  /// Null if nothing is known of it.
  const typing::Environment *Arrow = nullptr;
  FunctionId Body;
  /// The variables of Arrow that the caller supplies.
  std::map<typing::VarId, Path> Paths;
  /// If this is just the part of Arrow that gives one constant.
  std::optional<Values> Result;
};

struct Behaviour {
  FunctionId Function;
  /// The calls that the typing speaks of.
  Region Whole;
  std::vector<Outcome> Outcomes;
  /// The parts of Whole that meet no hazard; never none. Each can be spelled.
  std::vector<Region> Accepted;
  /// A cast may fail in spite of them.
  bool MayFail = false;

  ValueType declared(const Program &P, const Path &Where) const {
    return Where.Fields.empty() ? P[Function].Params[Where.Argument].Type
                                : P[Where.Fields.back()].Type;
  }
};

/// What a call of \p F does, whichever overrider it goes to. \p Failing has the
/// functions below which a cast may fail whatever they are passed. With
/// \p Receivers, the call is on such a finished object.
Behaviour behaviourOf(Speller &Words, const llvm::BitVector &Failing,
                      FunctionId F, typing::TargetsId Receivers = {});

/// The part of \p Part that the type language can say, if any.
std::optional<Region> spellable(Speller &Words, const Behaviour &Does,
                                Region Part);

/// Whether parameter \p Index of \p F is only the storage for its result.
inline bool isResultSlot(const Function &F, size_t Index) {
  return F.ResultInPlace && Index == size_t{F.hasThis()};
}

} // namespace fjcheck::views

#endif // FJCHECK_INFER_VIEWS_BEHAVIOUR_H
