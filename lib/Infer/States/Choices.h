//===- Choices.h - Whether a fault must follow ------------------*- C++ -*-===//
//
// A warning needs a witness. The program's inputs are ours to choose, and every
// condition that we do not understand is a demonic choice:
// there is a witness when we can force the fault whatever the demon does.
//
//===----------------------------------------------------------------------===//

#ifndef FJCHECK_INFER_STATES_CHOICES_H
#define FJCHECK_INFER_STATES_CHOICES_H

#include "Infer/Program/IntSet.h"
#include "Infer/States/Value.h"
#include "llvm/ADT/DenseSet.h"

namespace fjcheck {

class Scalars;

/// What a fork depends on.
enum class Question : uint8_t {
  Unknown,
  Input, ///< The program's inputs alone.
  Class,
  Null,
  Argument, ///< A field of one of the root's parameters.
};

/// A stretch of execution between two forks.
struct Choice {
  /// The ways to get here, and the condition that was passed last.
  ChoiceId Parent, OtherParent;
  SymId Tested;
  IntSet Found;
  /// What follows; all have higher ids.
  llvm::SmallVector<ChoiceId, 2> Next;
  /// Where it forks, and on what.
  ContextId ForksIn;
  Question Asks = Question::Unknown;
  bool AsksUnmodelled = false;
  /// It may be that no execution goes this way, so it witnesses nothing.
  bool Speculative = false;
  /// It repeats an earlier turn of a loop, or an assertion rules it out.
  bool Moot = false;
  /// The run had no room for it, so anything may follow.
  bool Abandoned = false;
  /// It comes to an abort or a failed assertion.
  bool Fatal = false;
};

/// Where one site was reached, in one context.
struct Reaches {
  llvm::DenseSet<ChoiceId> Failing, Others;
};

class Choices {
public:
  ChoiceId start() { return Nodes.add({}); }

  ChoiceId fork(ChoiceId From, Question Asked, ContextId In, SymId Tested = {},
                IntSet Found = {});
  ChoiceId join(ChoiceId A, ChoiceId B);
  /// Goes on from \p Kept alone, and takes \p Alike to fare as that does.
  ChoiceId stand(ChoiceId Kept, ChoiceId Alike);
  /// A way out of \p From that we cannot show is ever taken.
  ChoiceId speculate(ChoiceId From);
  void blame(ChoiceId C) { Nodes[C].AsksUnmodelled = true; }
  void dismiss(ChoiceId C) { Nodes[C].Moot = true; }
  void abandon(ChoiceId C) { Nodes[C].Abandoned = true; }
  void condemn(ChoiceId C) { Nodes[C].Fatal = true; }
  const Choice &operator[](ChoiceId C) const { return Nodes[C]; }
  size_t size() const { return Nodes.size(); }

  /// Whether a fork on the way to \p C asks \p Asked.
  bool follows(ChoiceId C, Question Asked) const;

  /// Whether the way to \p C tests one input both before \p Point and after, by
  /// different readings, or narrows it and tests a reading. Those need not be
  /// free of each other.
  bool rereads(ChoiceId C, ChoiceId Point, const Scalars &Symbols) const;

  enum class Outcome : uint8_t {
    Escapes,        ///< The demon can reach the site with another object.
    FailsIfReached, ///< The demon can only keep away from the site.
    Fails,          ///< The fault can be forced.
  };
  /// \p MayGuard says whether a fork that keeps away from the site may be doing
  /// so because of the object's class. \p IsOurs says which forks we decide, if
  /// not just those on inputs. The game starts at \p From.
  Outcome play(const Reaches &V, llvm::function_ref<bool(ChoiceId)> MayGuard,
               llvm::function_ref<bool(const Choice &)> IsOurs = {},
               ChoiceId From = ChoiceId(0)) const;

  /// Whether every way on from \p From, whatever the inputs, meets a goal.
  bool isUnavoidable(ChoiceId From,
                     llvm::function_ref<bool(ChoiceId)> IsGoal) const;

  /// Searches for values that meet all the conditions on the way to \p C.
  bool isFeasible(ChoiceId C, const Scalars &Symbols) const;

private:
  bool isFeasible(ChoiceId C, uint64_t Route, const Scalars &Symbols) const;

  Table<Choice> Nodes;
};

} // namespace fjcheck

#endif // FJCHECK_INFER_STATES_CHOICES_H
