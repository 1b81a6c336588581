//===- Requests.cpp - Faults other than those of casts --------------------===//

#include "Infer/Witness/Requests.h"
#include "Infer/Witness/Explain.h"
#include "Support/Wording.h"
#include "llvm/ADT/StringExtras.h"

using namespace llvm;

namespace fjcheck {

static Assessment undecided(const Executor &T, const Arrival &A) {
  return {.Found = {.Function = T.Past.function(A.In),
                    .At = A.At,
                    .Result = Verdict::Unknown,
                    .Why = Cause::UnknownCondition,
                    .Reason = "a condition that is not understood may keep "
                              "execution from here"},
          .NeedsCallers = true};
}

/// An arrival that \p Fails and that some execution makes, with all the visits.
static const Arrival *findReal(const Executor &T,
                               ArrayRef<const Arrival *> Arrivals,
                               function_ref<bool(const Arrival &)> Fails,
                               Reaches &V) {
  const Arrival *Real = nullptr;
  for (const Arrival *A : Arrivals) {
    bool IsFailing = Fails(*A);
    (IsFailing ? V.Failing : V.Others).insert(A->Path);
    if (IsFailing && !Real && T.Paths.isFeasible(A->Path, T.Symbols))
      Real = A;
  }
  return Real;
}

static std::string complaint(const Program &P, const Arrival &A, ClassId C) {
  if (A.At->Op == Opcode::Offset)
    return ("an array of '" + P.name(C) + "' is indexed as an array of '" +
            P.name(A.UsedClass) + "'")
        .str();
  if (!A.UsedMember)
    return withArticle(P.name(C)) +
           " is passed through a function pointer to a parameter that takes " +
           withArticle(P.name(A.UsedClass));
  return ("'" + P.name(C) + "' has no definition of '" + P.str(A.UsedMember) +
          "'")
      .str();
}

Assessment assessRequest(const Executor &T,
                         ArrayRef<const Arrival *> Arrivals) {
  Hierarchy &H = T.W.H;
  Assessment Result = undecided(T, *Arrivals.front());
  Reaches V;
  const Arrival *Real = findReal(
      T, Arrivals,
      [&](const Arrival &A) {
        return A.Type.Created && (!A.UsedClass || A.At->Op == Opcode::Offset ||
                                  none_of(A.Type.Classes, [&](ClassId C) {
                                    return H.derives(C, A.UsedClass);
                                  }));
      },
      V);
  // Between a constructor or destructor and the call, a test may be of the
  // stage.
  auto MayGuard = [&](ChoiceId Fork) {
    ContextId Tester = T.Paths[Fork].ForksIn;
    return Real->Type.Stage && T.Past.common(Tester, Real->In) == Tester &&
           (Tester || !T.W.callers(T.Past.Root).empty()) &&
           T.W.P[T.Past.function(Tester)].hasThis() &&
           H.derives(Real->Type.Bound, T.W.P[T.Past.function(Tester)].Owner);
  };
  Choices::Outcome Outcome =
      Real ? T.Paths.play(V, MayGuard) : Choices::Outcome::Escapes;
  if (Outcome == Choices::Outcome::Escapes)
    return Result;
  ClassId C = *Real->Type.Classes.begin();
  Judgement &J = Result.Found;
  J.Result = Verdict::Unsafe;
  J.Kind = Real->UsedMember ? Judgement::AtSite : Judgement::BrokenVariance;
  J.Why = Real->UsedMember ? Cause::MissingMember : Cause::Variance;
  J.Reason = complaint(T.W.P, *Real, C);
  J.Counterexample = {.Classes = {C},
                      .Path = route(T, *Real, C),
                      .HalfBuilt = bool(Real->Type.Stage),
                      .UseLoc = Real->At->Loc,
                      .UsedMember = Real->UsedMember};
  addCalls(T, Real->In, J.Counterexample->Path);
  Result.IsCertain = Outcome == Choices::Outcome::Fails;
  return Result;
}

/// A class that an operand of a Fault is sure to be able to have.
static ClassId culprit(const Executor &T, const ClassType &Type) {
  World &W = T.W;
  if (!Type.Created &&
      (Type.Doubted || !comesFromCaller(T, Type.From, /*Directly=*/true)))
    return {};
  ClassSet Sure = W.H.meet(Type.Classes, Type.Sure);
  const ClassId *C = find_if(
      Sure, [&](ClassId Class) { return Type.Created || W.U[Class].Created; });
  if (C == Sure.end())
    C = find_if(Sure, [&](ClassId Class) { return W.P[Class].Constructible; });
  return C == Sure.end() ? ClassId() : *C;
}

/// Whether a `switch` turns \p Type away on purpose: by a label, or by a
/// default that is more than one forgotten case.
static bool isRuledOut(World &W, FunctionId F, const ClassType &Type) {
  return !Type.Created && any_of(W.P[F].Blocks, [&](const Block &B) {
    if (B.End.Kind != ExitKind::Switch)
      return false;
    if (Type.Guard == &B.End.Loc)
      return Type.Classes.size() != 1;
    return any_of(B.End.Labels,
                  [&](const Location &Label) { return Type.Guard == &Label; });
  });
}

Assessment assessFault(const Executor &T, ArrayRef<const Arrival *> Arrivals) {
  const Program &P = T.W.P;
  const Arrival &First = *Arrivals.front();
  Assessment Result = undecided(T, First);
  bool IsDispatch =
      siteOf(P, Result.Found.Function, *First.At)->What == Site::Kind::Dispatch;
  // A dispatch is on the operands whose static class leaves a choice.
  auto Chosen = [&](const Arrival &A) {
    SmallVector<const ClassType *, 2> Types;
    const Function &F = P[Result.Found.Function];
    for (auto [Arg, Type] : zip(A.At->Args, A.Culprits))
      if (IsDispatch
              ? Type.Guard ||
                    (Type.Created &&
                     T.W.instances(F.Params[Arg.Index].Type.Class).size() > 1)
              : bool(Type.From))
        Types.push_back(&Type);
    return Types;
  };
  Reaches V;
  const Arrival *Real = findReal(
      T, Arrivals,
      [&](const Arrival &A) {
        // What a test for null leads straight to is a check, not a last case.
        ChoiceId LastFork = T.Paths[A.Path].Parent;
        bool IsCheck = LastFork && T.Paths[LastFork].Asks == Question::Null;
        IsCheck |= Chosen(A).size() == 1 &&
                   isRuledOut(T.W, Result.Found.Function, *Chosen(A).front());
        return (!IsDispatch || (!Chosen(A).empty() && !IsCheck)) &&
               all_of(Chosen(A), [&](const ClassType *Type) {
                 return bool(culprit(T, *Type));
               });
      },
      V);
  // Null tests come before the choice of a case; any other test is another
  // reason to stop.
  auto MayGuard = [&](ChoiceId Fork) {
    return IsDispatch &&
           T.Past.common(T.Paths[Fork].ForksIn, First.In) == First.In &&
           T.Paths[Fork].Asks != Question::Null;
  };
  auto IsOurs = [&](const Choice &C) {
    return C.Asks == Question::Class ||
           (C.Asks == Question::Input &&
            T.Past.common(C.ForksIn, First.In) != First.In);
  };
  if (!Real || T.Paths.play(V, MayGuard, IsOurs) == Choices::Outcome::Escapes) {
    if (IsDispatch && !First.In)
      Result.Found.Result = Verdict::Safe;
    return Result;
  }
  Witness Example;
  SmallVector<std::string, 2> Names;
  Result.IsCertain = true;
  for (const ClassType *Type : Chosen(*Real)) {
    Example.Classes.push_back(culprit(T, *Type));
    Names.push_back(("'" + P.name(Example.Classes.back()) + "'").str());
    Result.IsCertain &= Type->Created;
    if (Type->Created)
      append_range(Example.Path,
                   route(T, {.Type = *Type}, Example.Classes.back()));
    else if (Type->Guard && *Type->Guard)
      Example.Path.push_back(
          {*Type->Guard, withArticle(T.W.P.name(Example.Classes.back())) +
                             " is left after this test"});
  }
  addCalls(T, Real->In, Example.Path);
  Judgement &J = Result.Found;
  J.Result = Verdict::Unsafe;
  J.Why = Cause::NoCase;
  J.Reason =
      "no case takes " + (Names.size() == 1
                              ? withArticle(T.W.P.name(Example.Classes.front()))
                              : "(" + join(Names, ", ") + ")");
  J.Counterexample = std::move(Example);
  return Result;
}

std::vector<Judgement> findEndlessCalls(const Executor &T) {
  MapVector<ChoiceId, SmallVector<const Repetition *>> ByStart;
  for (const Repetition &R : T.Repetitions)
    ByStart[R.Since].push_back(&R);
  std::vector<Judgement> Result;
  const Program &P = T.W.P;
  for (auto &[Since, Repeats] : ByStart) {
    const Repetition &R = *Repeats.front();
    DenseSet<ChoiceId> Goals;
    for (const Repetition *Other : Repeats)
      if (Other->Callee == R.Callee)
        Goals.insert(Other->Path);
    // What only some arguments lead to is for the callers to show.
    if (T.Paths[Since].Parent && !T.W.isEntry(T.Past.Root))
      continue;
    if (!R.At->Loc ||
        !T.Paths.isUnavoidable(Since,
                               [&](ChoiceId C) { return Goals.contains(C); }) ||
        !T.Paths.isFeasible(R.Path, T.Symbols))
      continue;
    Witness Example;
    if (R.Receiver.size())
      Example.Classes.push_back(*R.Receiver.begin());
    addCalls(T, R.In, Example.Path);
    std::string Callee = P.qualifiedName(R.Callee);
    Example.Path.push_back(
        {P[R.Callee].Loc,
         "'" + Callee + "' is entered again, with nothing changed"});
    Result.push_back({.Function = T.Past.function(R.In),
                      .At = R.At,
                      .Result = Verdict::Unsafe,
                      .Why = Cause::EndlessRecursion,
                      .Reason = "'" + Callee +
                                "' must call itself again before it can return",
                      .Counterexample = std::move(Example),
                      .Kind = Judgement::NeverReturns});
    // The other calls of the cycle are the same finding.
    break;
  }
  return Result;
}

} // namespace fjcheck
