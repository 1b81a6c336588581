//===- Judgement.h - What the engine concludes about a site -----*- C++ -*-===//

#ifndef FJCHECK_INFER_PROGRAM_JUDGEMENT_H
#define FJCHECK_INFER_PROGRAM_JUDGEMENT_H

#include "Core/Program.h"
#include "Infer/Program/Cause.h"
#include <optional>

namespace fjcheck {

/// From best to worst.
enum class Verdict : uint8_t { Safe, Required, Unknown, Unsafe };

/// One note on the way from an object's creation to a fault.
struct Step {
  Location Loc;
  std::string Text;
};

/// How a wrong object gets to a site.
struct Witness {
  /// The wrong class; for a Fault, the class of each operand.
  std::vector<ClassId> Classes;
  std::vector<Step> Path;
  /// The object's constructor or destructor is running.
  bool HalfBuilt = false;
  /// The class is right, but the pointer is to this other base of it.
  ClassId WrongBase;
  /// The first request for a member that the object lacks.
  Location UseLoc;
  StringId UsedMember;
  /// The class that declares that member.
  ClassId UsedClass;
  /// A test of the class that comes after the cast, and belongs before it.
  Location LateTest;
};

/// A created object of a wrong class flows to a cast, though it is not shown to
/// get there in any one execution.
struct Suspicion {
  /// From the strongest to the weakest.
  enum Grounds : uint8_t {
    GuardedElsewhere, ///< Other casts of the same place have a guard.
    SeenToArrive,     ///< Only a condition that is not understood may stop it.
    PassesGuard,      ///< The cast has a guard, which lets the class through.
    Flows,
  };
  Grounds Evidence = Flows;
  /// Of the casts of the same place, the percentage with a guard.
  uint8_t GuardedShare = 0;
  ClassId Class;
  /// The evidence, in the user's names.
  std::string Reason;
  std::vector<Step> Path;
};

/// What unseen code must do for a site to hold: the value reached through Path
/// from a parameter of Function, or from its result, must be a Class. With no
/// Function, it is said of the one field in Path.
struct Requirement {
  FunctionId Function;
  std::optional<unsigned> Parameter;
  std::vector<FieldId> Path;
  ClassId Class;

  friend bool operator==(const Requirement &, const Requirement &) = default;
};

struct Judgement {
  FunctionId Function;
  /// A Cast, DynamicCast or Fault; a Send that finds a pure virtual function;
  /// or a call that never returns. Only a Cast is listed when it is not Unsafe.
  const Instr *At = nullptr;
  Verdict Result = Verdict::Safe;
  Cause Why = Cause::Proved;
  /// The typings prove it, and not just a search of the paths to it.
  bool IsByTyping = false;
  /// For Cause::Unmodelled, the construct's name.
  StringId Construct;
  /// Why, in the user's names.
  std::string Reason;
  /// The store, call or construct that spoils the proof.
  Step Spoiler;
  /// The classes that may get here, if they are known.
  std::vector<ClassId> Admitted;
  /// The guard that narrows the operand to Admitted, if one does.
  Location Guard;
  std::optional<Witness> Counterexample;
  std::optional<Suspicion> Suspect;
  std::vector<Requirement> Requires;
  /// The findings that have no site of their own, but for a missing member.
  enum Finding : uint8_t {
    AtSite,
    NeverReturns,   ///< The call reaches itself again before it can return.
    AmbiguousCase,  ///< Only their order decides between this case and another.
    BrokenVariance, ///< An array or a function is used at a base's type.
  };
  Finding Kind = AtSite;
  /// The unchecked signatures and contracts that the verdict rests on.
  std::vector<std::string> Trusts;
};

/// The steps spent on one function.
struct Cost {
  FunctionId Function;
  uint64_t Steps = 0;
};

struct Inference {
  std::vector<Judgement> Judgements;
  std::vector<Cost> Costs;
  /// Why the checker rejects the typings, if it was asked and does.
  std::string Rejection;
};

} // namespace fjcheck

#endif // FJCHECK_INFER_PROGRAM_JUDGEMENT_H
