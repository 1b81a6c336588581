//===- Assess.cpp - What one run says of each site ------------------------===//

#include "Infer/Witness/Assess.h"
#include "Core/Definitions.h"
#include "Infer/Witness/Candidates.h"
#include "Infer/Witness/Explain.h"
#include "Infer/Witness/Guards.h"
#include "Infer/Witness/Requests.h"
#include "Infer/Witness/Storage.h"
#include "Support/Partition.h"
#include "Support/Wording.h"

using namespace llvm;

namespace fjcheck {

void combine(Judgement &Into, const Judgement &Other) {
  Judgement Lesser = Other;
  if (!Into.At || Other.Result > Into.Result ||
      (Other.Result == Verdict::Safe && Into.Result == Verdict::Safe &&
       Into.Reason.empty()))
    std::swap(Into, Lesser);
  for (ClassId C : Lesser.Admitted)
    if (Into.Result != Verdict::Unsafe && !is_contained(Into.Admitted, C))
      Into.Admitted.push_back(C);
  for (const Requirement &R : Lesser.Requires)
    if (!is_contained(Into.Requires, R))
      Into.Requires.push_back(R);
}

namespace {

enum class Fit : uint8_t {
  Holds,
  /// Each of its classes is wrong, and was seen created.
  Wrong,
  Unproved,
};

/// Judges the arrivals at a Cast, or those at a DynamicCast whose null is used.
class CastAssessor {
public:
  CastAssessor(const Executor &T, Evidence &Has,
               ArrayRef<const Arrival *> Arrivals)
      : T(T), Known(Has.Known), Ways(Has.Ways), W(T.W), H(W.H),
        Arrivals(Arrivals), At(*Arrivals.front()->At), In(Arrivals.front()->In),
        Where(*siteOf(W.P, T.Past.function(In), At)),
        To(At.Op == Opcode::DynamicCast ? At.Type.Class : Where.To),
        IsErased(!Where.From && Where.What == Site::Kind::Downcast) {}

  Assessment run(bool HasOwnGuard);

private:
  /// The classes of \p A that its static type allows.
  ClassSet admitted(const ClassType &Type) const;
  /// Whether a \p C passes, if that can be told.
  std::optional<bool> passes(ClassId C, ClassId View) const;
  ClassSet classesThat(bool Pass, ClassSet Among, ClassId View) const;
  Fit fit(const Arrival &A) const;
  /// The classes that the typings let get here.
  ClassSet flowing() const { return Known.arriving(At); }
  std::optional<Trail> findCreation(ClassSet Classes) const {
    return Ways.find({T.Past.function(In), &At}, H.meet(Classes, flowing()),
                     /*FromCreation=*/true);
  }
  bool asksForNull(ChoiceId Fork) const;
  bool findCreatedWitness(ArrayRef<const Arrival *> Wrong, const Reaches &V);
  bool findGuardWitness(ArrayRef<const Arrival *> Failing, bool IsOwn);
  bool findFlowWitness();
  bool findNamedWitness(const Arrival &A, const GuardReader &Tests);
  bool findAfterthought();
  /// Those of \p Classes that can be created, and that no caller is known to
  /// keep away.
  std::vector<ClassId> culprits(ClassSet Classes) const;
  void accuse(const Arrival &A, ClassId C, std::vector<Step> Path);
  void accuseScalar(const Instr &Store);

  const Executor &T;
  Facts &Known;
  Trails &Ways;
  World &W;
  Hierarchy &H;
  ArrayRef<const Arrival *> Arrivals;
  const Instr &At;
  ContextId In;
  const Site &Where;
  ClassId To;
  bool IsErased;
  Assessment Result;
};

} // namespace

ClassSet CastAssessor::admitted(const ClassType &Type) const {
  if (!Where.From || !Type.Classes)
    return Type.Classes;
  return H.meet(Type.Classes, H.descendants(Where.From));
}

std::optional<bool> CastAssessor::passes(ClassId C, ClassId View) const {
  if (!H.derives(C, To))
    return IsErased && (H.startsWith(C, To) ||
                        (H.startsWith(To, C) && !H.derives(To, C)))
               ? std::nullopt
               : std::optional(false);
  if (IsErased) {
    std::optional<int64_t> Has = View ? H.offset(C, View) : std::nullopt;
    std::optional<int64_t> Needs = H.offset(C, To);
    return Has && Needs ? std::optional(*Has == *Needs) : std::nullopt;
  }
  if (Where.Misaligned)
    return false;
  if (!Where.From || At.Op == Opcode::DynamicCast || !H.repeats(C, Where.From))
    return true;
  // Of its several bases of that class, the operand must be the one in a To.
  if (!View || !H.derives(View, Where.From) || H.repeats(View, Where.From))
    return std::nullopt;
  return H.derives(View, To) || H.derives(To, View);
}

ClassSet CastAssessor::classesThat(bool Pass, ClassSet Among,
                                   ClassId View) const {
  return Among ? H.filter(Among,
                          [&](ClassId C) { return passes(C, View) == Pass; })
               : H.none();
}

Fit CastAssessor::fit(const Arrival &A) const {
  if (IsErased && (storeToWrongScalar(T, A, To) || liesOutsideBuffer(T, A, To)))
    return Fit::Wrong;
  const ClassType &Type = A.Type;
  ClassId View = A.Operand.View;
  ClassSet Classes = admitted(Type);
  bool IsPlain = !IsErased && !Where.Misaligned &&
                 !(Where.From && Classes && H.mayRepeat(Classes, Where.From));
  // A `void *` outlives its object, and then points to the next one there.
  bool MayBeStale = IsErased && any_of(H.descendants(To), [&](ClassId C) {
                      return W.U[C].Reused;
                    });
  if (MayBeStale && !Type.Created)
    return Fit::Unproved;
  if ((IsPlain && Type.Bound && H.derives(Type.Bound, To)) ||
      (IsErased && View == To && !MayBeStale))
    return Fit::Holds;
  // A pool may take back the storage of an object as a block of its own.
  if (Classes.isEmpty() || (IsErased && !W.P[To].NeedsConstructor &&
                            wasPlaced(T, A) && !H.allDerive(Classes, To)))
    return Fit::Unproved;
  if (Classes && classesThat(true, Classes, View) == Classes)
    return Fit::Holds;
  if ((Type.Created || (Classes && isPromised(T, Type.From))) &&
      classesThat(false, Classes, View) == Classes)
    return Fit::Wrong;
  // A guard may turn away all the wrong classes that the typings let get here.
  ClassSet Both = H.meet(Classes, flowing());
  return IsPlain && !Type.Created && Both && !Type.HalfBuilt &&
                 H.allDerive(Both, To)
             ? Fit::Holds
             : Fit::Unproved;
}

void CastAssessor::accuse(const Arrival &A, ClassId C, std::vector<Step> Path) {
  Witness Example{
      .Classes = {C}, .Path = std::move(Path), .HalfBuilt = bool(A.Type.Stage)};
  if (H.derives(C, To))
    Example.WrongBase = A.Operand.View ? A.Operand.View : Where.From;
  const auto *User = find_if(Arrivals, [&](const Arrival *Other) {
    return Other->Use && Other->Type.Classes.contains(C) &&
           (!Other->UsedClass || !H.derives(C, Other->UsedClass));
  });
  if (User != Arrivals.end()) {
    Example.UseLoc = (*User)->Use->Loc;
    Example.UsedMember = (*User)->UsedMember;
    Example.UsedClass = (*User)->UsedClass;
  }
  addCalls(T, In, Example.Path);
  Judgement &J = Result.Found;
  J.Result = Verdict::Unsafe;
  J.Why = Cause::WrongClass;
  J.Reason = accusation(W.P, Example, To);
  J.Counterexample = std::move(Example);
}

void CastAssessor::accuseScalar(const Instr &Store) {
  Judgement &J = Result.Found;
  J.Result = Verdict::Unsafe;
  J.Why = Cause::WrongClass;
  J.Reason = "the address of a scalar variable gets here, which is not " +
             withArticle(W.P.name(To));
  J.Counterexample = {.Path = {{Store.Loc, "the variable is set here"}}};
  addCalls(T, In, J.Counterexample->Path);
}

bool CastAssessor::asksForNull(ChoiceId Fork) const {
  SymId Tested = T.Paths[T.Paths[Fork].Next.front()].Tested;
  SymId Root = Tested ? T.Symbols[Tested].Root : SymId();
  return Root && T.Symbols[Root].IsPresence;
}

bool CastAssessor::findCreatedWitness(ArrayRef<const Arrival *> Wrong,
                                      const Reaches &V) {
  constexpr size_t MaxTries = 32;
  const auto *Real = find_if(Wrong.take_front(MaxTries), [&](const Arrival *A) {
    ChoiceId Born = T.Past[T.Past.alternatives(A->Type.From).front()].When;
    return !(T.explores() && Born &&
             T.Paths.rereads(A->Path, Born, T.Symbols)) &&
           T.Paths.isFeasible(A->Path, T.Symbols);
  });
  if (Real == Wrong.take_front(MaxTries).end())
    return false;
  const Arrival &A = **Real;
  const Origin &Birth = T.Past[T.Past.alternatives(A.Type.From).front()];
  // In a function that gets the object from its creator, any test may be a
  // guard.
  unsigned CreatorDepth = T.Past.depth(T.Past.common(Birth.In, In));
  bool InputsPickClass =
      !V.Others.empty() && T.Paths.follows(Birth.When, Question::Input);
  Choices::Outcome Outcome = T.Paths.play(V, [&](ChoiceId Fork) {
    // It may have ruled out the input that picks this class.
    if (InputsPickClass && T.Paths[Fork].AsksUnmodelled && !asksForNull(Fork))
      return true;
    ContextId Tester = T.Paths[Fork].ForksIn;
    bool IsCreator = T.Past.common(Tester, Birth.In) == Tester;
    return (!Birth.When || Fork >= Birth.When) &&
           (T.Paths[Fork].Asks == Question::Class ||
            T.Paths[Fork].AsksUnmodelled ||
            (T.Past.depth(Tester) > CreatorDepth && !IsCreator));
  });
  if (Outcome == Choices::Outcome::Escapes)
    return false;
  if (const Instr *Store = storeToWrongScalar(T, A, To)) {
    accuseScalar(*Store);
  } else {
    ClassId C = *admitted(A.Type).begin();
    accuse(A, C, route(T, A, C));
  }
  Result.IsCertain = Outcome == Choices::Outcome::Fails || !A.Type.Stage;
  return true;
}

std::vector<ClassId> CastAssessor::culprits(ClassSet Classes) const {
  std::vector<ClassId> Found;
  copy_if(H.meet(Classes, failingClasses(Known, {T.Past.function(In), &At})),
          std::back_inserter(Found),
          [&](ClassId C) { return W.U[C].Created || W.P[C].Constructible; });
  putFirst(Found, [&](ClassId C) { return W.U[C].Created; });
  return Found;
}

static Step admission(const Program &P, const Location &Guard, ClassId C) {
  return {Guard, "this condition admits class " + inQuotes(P.name(C))};
}

/// Whoever names a class in a guard expects it to come, whatever was tested
/// before.
bool CastAssessor::findNamedWitness(const Arrival &A,
                                    const GuardReader &Tests) {
  if (!A.Type.Guard || A.Type.Created || T.Paths[A.Path].Speculative)
    return false;
  for (ClassId C : culprits(classesThat(
           false, H.meet(admitted(A.Type), A.Type.Sure), A.Operand.View)))
    if (const Naming *Named = Tests.findNaming(C, H.descendants(To))) {
      accuse(A, C, {admission(W.P, *Named->Test, C)});
      Result.Found.Guard = *Named->Test;
      Result.IsCertain = true;
      return true;
    }
  return false;
}

/// Whoever tests the class after the cast expects others to get to the cast.
bool CastAssessor::findAfterthought() {
  if (At.Op != Opcode::Cast || IsErased || T.Afterthoughts.empty())
    return false;
  for (const Afterthought *Late : GuardReader(T, Arrivals).afterthoughts()) {
    std::vector<ClassId> Culprits = culprits(Late->Classes);
    if (Culprits.empty())
      continue;
    std::optional<Trail> Way = findCreation(Late->Classes);
    ClassId C = Way ? Way->Class : Culprits.front();
    accuse(T.Arrivals[Late->Cast], C,
           Way ? std::move(Way->Path) : std::vector<Step>());
    Witness &Example = *Result.Found.Counterexample;
    Example.Path.push_back(
        {*Late->Test, "the class is tested only here, with a branch for " +
                          withArticle(W.P.name(C))});
    Example.LateTest = *Late->Test;
    // The uses of the result may all lie behind the test.
    Example.UseLoc = {};
    Result.IsCertain = true;
    return true;
  }
  return false;
}

bool CastAssessor::findGuardWitness(ArrayRef<const Arrival *> Failing,
                                    bool IsOwn) {
  ClassSet Before = H.none();
  ClassSet After = H.none();
  for (const Arrival *A : Arrivals) {
    Before =
        H.join(Before, A->Type.Guard ? A->Type.Unguarded : A->Type.Classes);
    After = H.join(After, A->Type.Classes);
  }
  // A class that is only ever a base has no tag, so any test leaves it out.
  if (Before)
    Before = H.filter(Before, [&](ClassId C) {
      return After.contains(C) || W.U[C].Created ||
             H.descendants(C).size() == 1;
    });
  if (!After || After == Before || IsErased)
    return false;
  auto HasRight = [&](ClassSet Classes) {
    return !Classes || !H.meet(Classes, H.descendants(To)).isEmpty();
  };
  bool IsContradicted = HasRight(Before) && !HasRight(After);
  GuardReader Tests(T, Arrivals);
  if (!In && !IsContradicted && HasRight(After) && At.Op == Opcode::Cast &&
      any_of(Failing,
             [&](const Arrival *A) { return findNamedWitness(*A, Tests); })) {
    Result.Found.Admitted.assign(After.begin(), After.end());
    return true;
  }
  // A caller's test is the cast's guard only if nothing else picks the callee,
  // and whatever picks a callee may also pick the class that it is given.
  for (ContextId Call = In; Call; Call = T.Past[Call].Caller) {
    const Instr *At = T.Past[Call].Call;
    bool IsDirect = At && At->Op == Opcode::Call;
    if (IsOwn ? !IsContradicted && !IsDirect
              : !IsContradicted || !IsDirect || !T.Missed.empty())
      return false;
  }
  for (const Arrival *A : Failing) {
    const ClassType &Type = A->Type;
    if (!Type.Guard || Type.Created || T.Paths[A->Path].Speculative ||
        (!IsContradicted && !HasRight(After)))
      continue;
    ClassSet Wrong =
        classesThat(false, H.meet(admitted(Type), Type.Sure), A->Operand.View);
    const ClassId *C =
        find_if(Wrong, [&](ClassId Class) { return W.U[Class].Created; });
    if (C == Wrong.end())
      C = find_if(Wrong,
                  [&](ClassId Class) { return W.P[Class].Constructible; });
    if (C == Wrong.end())
      continue;
    // Unless it admits no right class, the guard must be all that picks one.
    if (!IsContradicted && !Tests.letsThrough(*C))
      continue;
    if (!IsContradicted && !comesFromCaller(T, Type.From, /*Directly=*/true) &&
        !findCreation(H.only(*C)))
      continue;
    accuse(*A, *C, {admission(W.P, *Type.Guard, *C)});
    // The target may be right for other callers than the one with this guard.
    Result.Found.Guard = IsOwn ? *Type.Guard : Location();
    Result.Found.Admitted.assign(After.begin(), After.end());
    Result.IsCertain = IsContradicted;
    return true;
  }
  return false;
}

static bool isTestedForNull(const Function &F, RegId Pointer) {
  Definitions Defs(F);
  return any_of(F.Blocks, [&](const Block &B) {
    return B.End.Kind == ExitKind::Branch &&
           Defs.source(B.End.Value) == Pointer;
  });
}

/// Flows merge all objects of a class, so they accuse only if none is right.
bool CastAssessor::findFlowWitness() {
  // A class that nothing here creates is for a library's clients to supply.
  if (!W.instances(To) ||
      none_of(W.instances(To), [&](ClassId C) { return W.U[C].Created; }) ||
      (!W.Options.WholeProgram && W.P[To].Link != Linkage::Internal))
    return false;
  for (const Arrival *Any : Arrivals)
    if (!Any->Type.Classes ||
        !H.meet(H.meet(Any->Type.Classes, flowing()), H.descendants(To))
             .isEmpty())
      return false;
  // Whatever picks a callee may also pick the class that it is given.
  if (!H.meet(flowing(), H.descendants(To)).isEmpty())
    for (ContextId Call = In; Call; Call = T.Past[Call].Caller)
      if (const Instr *By = T.Past[Call].Call; !By || By->Op != Opcode::Call)
        return false;
  const Arrival &A = *Arrivals.front();
  // Flows merge the owners, and so also those that hold null or another flag.
  if (any_of(Arrivals,
             [](const Arrival *Any) { return Any->Type.OwnerDoubted; }) ||
      (At.Op == Opcode::Cast && A.MayBeNull &&
       isTestedForNull(W.P[T.Past.function(In)], At.Dest)))
    return false;
  if (T.Paths[A.Path].Speculative || (At.Op == Opcode::DynamicCast && !A.Use))
    return false;
  ClassSet Classes = admitted(A.Type);
  std::optional<Trail> Way = findCreation(classesThat(false, Classes, {}));
  // A pool may take back the storage of an object as a block of its own.
  if (!Way || (IsErased && (Way->IsPlaced || W.U[Way->Class].Reused)))
    return false;
  erase_if(Way->Path, [](const Step &S) { return !S.Loc; });
  accuse(A, Way->Class, std::move(Way->Path));
  return true;
}

Assessment CastAssessor::run(bool HasOwnGuard) {
  Judgement &J = Result.Found;
  J.Function = T.Past.function(In);
  J.At = &At;
  SmallVector<const Arrival *> Wrong, Failing;
  Reaches V;
  ClassSet Admitted = H.none();
  for (const Arrival *A : Arrivals) {
    bool IsHarmless = At.Op == Opcode::DynamicCast && !A->Use;
    Fit F = IsHarmless ? Fit::Holds : fit(*A);
    Admitted = H.join(Admitted, admitted(A->Type));
    if (A->Type.Guard)
      J.Guard = *A->Type.Guard;
    if (F == Fit::Wrong)
      Wrong.push_back(A);
    if (F != Fit::Holds)
      Failing.push_back(A);
    if (!IsHarmless || (A->Type.Bound && H.derives(A->Type.Bound, To)))
      (F == Fit::Wrong ? V.Failing : V.Others).insert(A->Path);
    Result.NeedsCallers |=
        F != Fit::Holds && comesFromCaller(T, A->Type.From, /*Directly=*/false);
    Result.IsAboutLifetime |= F != Fit::Holds && A->Type.Stage;
  }
  J.Admitted.assign(Admitted.begin(), Admitted.end());
  if (Failing.empty()) {
    if (!H.allDerive(Admitted, To))
      erase_if(J.Admitted, [&](ClassId C) { return !H.derives(C, To); });
    // The arrival that needed most says best why all hold.
    const auto *ByFlows = find_if(Arrivals, [&](const Arrival *A) {
      return !H.allDerive(admitted(A->Type), To);
    });
    J.Reason =
        proof(W, ByFlows == Arrivals.end() ? *Arrivals.front() : **ByFlows, To);
    return Result;
  }
  if (Where.Misaligned && Wrong.empty()) {
    accuse(*Failing.front(), To, {});
    Result.IsCertain = true;
    return Result;
  }
  // The other witnesses speak of all the ways to the cast.
  if (T.explores()) {
    findCreatedWitness(Wrong, V);
    return Result;
  }
  if (findCreatedWitness(Wrong, V) || findAfterthought() ||
      findGuardWitness(Failing, HasOwnGuard) ||
      (Wrong.empty() && findFlowWitness()))
    return Result;
  Result.IsUnmodelled = all_of(Failing, [&](const Arrival *A) {
    const Origin &From = T.Past[A->Type.From];
    return From.Is == Origin::Opaque && From.At &&
           (From.At->Op == Opcode::Opaque || From.At->Op == Opcode::Unseen);
  });
  for (const Arrival *A : Failing) {
    Judgement Doubt = doubt(T, *A, To, admitted(A->Type).isEmpty(),
                            A->Type.Classes && is_contained(Wrong, A));
    Doubt.Function = J.Function;
    Doubt.At = &At;
    Doubt.Guard = J.Guard;
    combine(J, Doubt);
  }
  return Result;
}

Assessment assess(const Executor &T, Evidence &Has,
                  ArrayRef<const Arrival *> Arrivals, bool HasOwnGuard) {
  Opcode Op = Arrivals.front()->At->Op;
  if (Op == Opcode::Cast || Op == Opcode::DynamicCast)
    return CastAssessor(T, Has, Arrivals).run(HasOwnGuard);
  return Op == Opcode::Fault ? assessFault(T, Arrivals)
                             : assessRequest(T, Arrivals);
}

} // namespace fjcheck
