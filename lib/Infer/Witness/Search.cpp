//===- Search.cpp - Runs the executor where a typing fails ----------------===//

#include "Infer/Witness/Search.h"
#include "Infer/Witness/Candidates.h"
#include "Infer/Witness/Requests.h"
#include "Support/Debug.h"
#include "Support/Wording.h"
#include "llvm/Support/TimeProfiler.h"

#define DEBUG_TYPE "fjcheck-search"

using namespace llvm;

namespace fjcheck {

/// The levels of callers that are run with a candidate.
static constexpr unsigned CandidateLevels = 6;

/// What it costs a site to pass a caller that is not run.
static constexpr unsigned ForwardingSteps = 64;

using Grant = SearchBudget::Grant;

Search::Search(Evidence &Has)
    : Has(Has), Known(Has.Known), W(Has.W), Budget(W),
      Open(W.P.Functions.size()) {}

void Search::addSite(Place Site) {
  Has.Near.useTypings();
  addRoots(Site.Function);
  Sites.insert(Site.At);
  settle({.Function = Site.Function, .At = Site.At});
}

void Search::addRoots(ArrayRef<FunctionId> Functions) {
  for (FunctionId F : Functions) {
    Required.insert(F);
    enqueue(F);
  }
}

void Search::addCandidates(ArrayRef<FunctionId> Functions) {
  addRoots(Functions);
  for (FunctionId F : Functions) {
    Candidates[F] = {CandidateLevels, F};
    Budget.addCandidate(&W.P[F]);
  }
}

const Search::OpenSite *Search::openIn(FunctionId F, const Instr *At) const {
  const auto *It = Open[F.Index].find(At);
  return It == Open[F.Index].end() ? nullptr : &It->second;
}

void Search::add(OpenSites &Found, Assessment New, const OpenSite *Below) {
  if (New.Found.Result == Verdict::Safe)
    return;
  if (Below && Below->Latest.IsCertain && New.Found.Result != Verdict::Unsafe)
    New = Below->Latest;
  New.IsCertain |= Below && Below->Latest.IsCertain;
  OpenSite &O = Found[New.Found.At];
  Assessment &Old = O.Latest;
  Old.IsUnmodelled = New.IsUnmodelled && (Old.IsUnmodelled || !Old.Found.At);
  if (New.IsCertain && !Old.IsCertain)
    Old.Found.At = nullptr;
  combine(Old.Found, New.Found);
  Old.IsCertain |= New.IsCertain;
  Old.NeedsCallers |= New.NeedsCallers;
  Old.IsAboutLifetime |= New.IsAboutLifetime;
  O.Level = std::max(O.Level, Below ? Below->Level + 1 : 0);
}

void Search::collectArrivals(const Executor &T, const Errand &E,
                             OpenSites &Found) {
  MapVector<std::pair<const Instr *, ContextId>,
            SmallVector<const Arrival *, 2>>
      Groups;
  for (const Arrival &A : T.Arrivals)
    if (refKind(A.At->Op) != RefKind::Site || Sites.contains(A.At))
      Groups[{A.At, A.In}].push_back(&A);
  for (auto &[Key, Group] : Groups) {
    auto [At, In] = Key;
    if (refKind(At->Op) != RefKind::Site)
      for (ContextId Call = In; Call; Call = T.Past[Call].Caller)
        OnTheWay[T.Past.function(Call)].insert(At);
    const OpenSite *Below = In ? openIn(T.Past.firstCallee(In), At) : nullptr;
    // Only this run can show that a half-built object really gets there.
    bool IsNews =
        any_of(Group, [](const Arrival *A) { return bool(A->Type.Stage); }) ||
        refKind(At->Op) != RefKind::Site;
    Verdict Before = verdictSoFar(At);
    bool MayAccuse =
        Before != Verdict::Safe &&
        any_of(Group, [](const Arrival *A) { return A->Type.Created; });
    bool IsOpen =
        (E.IsFirst || E.Sites.contains(At)) && (!In || Below || IsNews);
    if (Before == Verdict::Unsafe || (!IsOpen && !MayAccuse) ||
        (Found.count(At) && Found[At].Latest.IsCertain))
      continue;
    Assessment New =
        assess(T, Has, Group,
               !In || (Below && Below->Latest.Found.Result == Verdict::Unsafe));
    if (New.Found.Result == Verdict::Safe && IsOpen)
      settle(New.Found);
    else if (IsOpen || New.IsCertain)
      add(Found, std::move(New), Below);
  }
}

static Assessment unproved(FunctionId F, const Instr *At, Cause Why,
                           std::string Reason, Step Spoiler) {
  return {.Found = {.Function = F,
                    .At = At,
                    .Result = Verdict::Unknown,
                    .Why = Why,
                    .Reason = std::move(Reason),
                    .Spoiler = std::move(Spoiler)}};
}

void Search::collectMissed(const Executor &T, const Errand &E,
                           OpenSites &Found) {
  for (auto [First, Callee] : T.Missed)
    for (const auto &[At, Inner] : Open[Callee.Index]) {
      const OpenSite *Below = First ? openIn(First, At) : &Inner;
      if (!Below || !E.Sites.contains(At))
        continue;
      Assessment New = Inner.Latest;
      if (!New.IsCertain && New.Found.Result != Verdict::Unknown)
        New = unproved(New.Found.Function, At, Cause::CallNotFollowed,
                       "a call of '" + W.P.qualifiedName(Callee) +
                           "' is recursive, indirect or past the budget, and "
                           "was not followed",
                       {W.P[Callee].Loc,
                        "a call of " + inQuotes(W.P.qualifiedName(Callee)) +
                            " is not followed"});
      New.NeedsCallers =
          Inner.Latest.NeedsCallers && W.Calls.inOneCycle(Callee, E.Root);
      add(Found, std::move(New), Below);
    }
}

void Search::forEachOpenBelow(
    const Errand &E,
    function_ref<void(const Instr *, const OpenSite &)> Visit) {
  SmallVector<FunctionId> Callees;
  if (W.P[E.Root].What == Function::Kind::Main)
    append_range(Callees, W.prelude());
  for (const Instr *Call : W.U[E.Root].Calls)
    append_range(Callees, W.Calls.targets(W.Calls.node(*Call)));
  for (FunctionId Callee : Callees)
    for (const auto &[At, Below] : Open[Callee.Index])
      if (E.Sites.contains(At))
        Visit(At, Below);
}

Search::OpenSites Search::giveUp(const Errand &E) {
  FunctionId F = E.Root;
  OpenSites Found;
  std::string Reason =
      "the budget of steps ran out in '" + W.P.qualifiedName(F) + "'";
  Step Spoiler{W.P[F].Loc, Reason};
  for (const Instr *At : W.U[F].Sites)
    if (E.IsFirst && Sites.contains(At))
      add(Found, unproved(F, At, Cause::StepBudget, Reason, Spoiler), nullptr);
  forEachOpenBelow(E, [&](const Instr *At, const OpenSite &Below) {
    add(Found,
        Below.Latest.Found.Result == Verdict::Unknown
            ? Assessment{Below.Latest.Found}
            : unproved(Below.Latest.Found.Function, At, Cause::StepBudget,
                       Reason, Spoiler),
        &Below);
  });
  return Found;
}

Search::OpenSites Search::execute(const Errand &E, bool Thorough,
                                  uint64_t Limit) {
  FunctionId F = E.Root;
  DenseMap<std::pair<FunctionId, FunctionId>, bool> Wanted;
  auto Wants = [&](FunctionId G, FunctionId First) {
    auto [It, IsNew] = Wanted.try_emplace({G, First});
    if (!IsNew)
      return It->second;
    if (First && W.Calls.inOneCycle(F, G))
      Passers[G].insert({F, First});
    auto IsAsked = [&](const Instr *At) {
      return E.Sites.contains(At) && (!First || openIn(First, At)) &&
             isUndecided(At);
    };
    return It->second = (Candidates.count(G) && Candidates.count(F)) ||
                        any_of(make_first_range(Open[G.Index]), IsAsked) ||
                        any_of(OnTheWay.lookup(G), IsAsked);
  };
  // A dispatch needs a disjunct for each tuple of classes.
  bool Dispatches = any_of(W.U[F].Sites, [&](const Instr *At) {
    return At->Op == Opcode::Fault && Sites.contains(At);
  });
  Executor T(W, {.Root = F,
                 .Steps = Limit,
                 .Thorough = Thorough || Dispatches,
                 .KeepsToRoot = !Thorough,
                 .Typings = Has.Near.typings(),
                 .Wants = Wants});
  if (T.GaveUp)
    return giveUp(E);
  OpenSites Found;
  collectArrivals(T, E, Found);
  collectMissed(T, E, Found);
  for (const Judgement &J : findEndlessCalls(T))
    noteEndless(J);
  return Found;
}

/// Each function of a cycle finds it. Their names, unlike their order, are the
/// same in every build.
void Search::noteEndless(const Judgement &J) {
  auto Key = [&](const Judgement &One) {
    return std::tuple(One.Reason, W.P.qualifiedName(One.Function),
                      One.At->Loc.Caret);
  };
  Judgement &Kept =
      EndlessCycles[W.Calls.component(CallGraph::node(J.Function))];
  if (!Kept.At || Key(J) < Key(Kept))
    Kept = J;
}

/// Whether a run of \p Root, or else of any function, may see a wrong object on
/// its way to the site.
bool Search::mayFindWitness(const Assessment &A, FunctionId Root) {
  const Site *Where = siteOf(W.P, A.Found.Function, *A.Found.At);
  if (!Where || A.Found.At->Op == Opcode::Fault ||
      A.Found.Result == Verdict::Unsafe || A.IsAboutLifetime)
    return true;
  const Vicinity::Functions *&Near = NearMakers[A.Found.At];
  if (!Near) {
    auto [It, IsNew] = Above.try_emplace(
        makersOfWrongObjects(Known, {A.Found.Function, A.Found.At}));
    if (IsNew)
      It->second = Has.Near.above(It->first);
    Near = &It->second;
  }
  return Root ? Near->contains(Root) : !Near->empty();
}

/// Whether a run of \p Root may say more of a site than those below it did.
bool Search::mayLearnMore(const OpenSite &O, FunctionId Root) {
  const Assessment &A = O.Latest;
  // With no wrong object in sight, a near caller's guard may still admit one.
  if (mayFindWitness(A, Root) ||
      (O.Level < 2 && A.NeedsCallers && A.Found.Admitted.size() > 1))
    return true;
  // What the typings did not prove, only a run that sees everything is likely
  // to.
  return !W.Options.OnlyFaults && (A.Found.Result == Verdict::Required ||
                                   (Root && Has.Near.below(Root).IsWhole));
}

/// Whether the typings let a wrong object get to the site that \p F itself
/// makes, or no right one.
bool Search::isWitnessAtHand(FunctionId F, const Assessment &A) {
  const Site *Where = siteOf(W.P, A.Found.Function, *A.Found.At);
  if (!Where || A.Found.At->Op != Opcode::Cast || A.NeedsCallers)
    return false;
  ClassSet Arriving = Known.arriving(*A.Found.At);
  return (Arriving &&
          W.H.meet(Arriving, W.H.descendants(Where->To)).isEmpty()) ||
         any_of(Arriving, [&](ClassId C) {
           return !W.H.derives(C, Where->To) && is_contained(W.U[C].Makers, F);
         });
}

/// A thorough run is dear. It pays only if it starts close to a wrong object,
/// or can see everything.
bool Search::deservesMore(FunctionId F, const OpenSites &Found) {
  return W.Closed && any_of(make_second_range(Found), [&](const OpenSite &O) {
           const Assessment &A = O.Latest;
           if (A.Found.Result != Verdict::Unknown || A.IsUnmodelled ||
               !Budget.canPay(A.Found.At) ||
               (A.NeedsCallers &&
                !(Has.Near.isEntry(F) && W.Options.WholeProgram)))
             return false;
           if (Has.Near.below(F).IsWhole)
             return !W.Options.OnlyFaults || mayFindWitness(A, F);
           return mayFindWitness(A, F) && isWitnessAtHand(F, A);
         });
}

Verdict Search::verdictSoFar(const Instr *At) const {
  const auto *It = Settled.find(At);
  return It == Settled.end() ? Verdict::Safe : It->second.Result;
}

/// Once a site is known not to be safe, callers can only supply a witness.
bool Search::isUndecided(const Instr *At) const {
  Verdict Before = verdictSoFar(At);
  return Before == Verdict::Safe || (Before != Verdict::Unsafe && W.Closed);
}

bool Search::goesUp(const OpenSite &O) {
  const Assessment &A = O.Latest;
  // A caller's witness would be no better, and would not come with the fix.
  bool IsSettled = A.Found.Counterexample && A.Found.Counterexample->LateTest;
  if (O.Level >= W.Options.Budget.Callers || IsSettled ||
      (A.IsUnmodelled && W.Options.OnlyFaults) || !isUndecided(A.Found.At))
    return false;
  if (W.Options.OnlyFaults && !mayLearnMore(O, {}))
    return false;
  return W.Options.WholeProgram || verdictSoFar(A.Found.At) == Verdict::Safe ||
         A.NeedsCallers;
}

void Search::announce(FunctionId F, const Instr *At,
                      ArrayRef<FunctionId> Callers) {
  auto Tell = [&](FunctionId Root) {
    if (Root == F)
      return;
    Pending[Root].insert(At);
    enqueue(Root);
  };
  for_each(Callers, Tell);
  // Such a root may have met the site by another way, and passed over this one.
  if (auto It = Passers.find(F); It != Passers.end())
    for (auto [Root, First] : It->second)
      if (openIn(First, At))
        Tell(Root);
}

void Search::passUp(FunctionId F, ArrayRef<FunctionId> Callers,
                    OpenSites Found) {
  bool IsEntry = Has.Near.isEntry(F);
  for (auto &[At, O] : Found) {
    Judgement &J = O.Latest.Found;
    LLVM_DEBUG(dbgs() << W.P.qualifiedName(F) << " leaves line "
                      << At->Loc.Caret.Line << " open: " << J.Reason << '\n');
    // An entry point's callers may still show a better witness than a guard.
    if (IsEntry)
      settle(J);
    if (Callers.empty())
      continue;
    if (openIn(F, At) || (goesUp(O) && Budget.handOn(At, Callers.size()))) {
      auto [It, IsNew] = Open[F.Index].insert({At, O});
      It->second.Latest = O.Latest;
      if (IsNew)
        announce(F, At, Callers);
    } else if (IsEntry || O.Latest.IsCertain || !O.Latest.NeedsCallers ||
               J.Result == Verdict::Unknown) {
      settle(J);
    } else {
      settle(unproved(J.Function, At, Cause::CallerBudget,
                      "it depends on the callers of '" + W.P.qualifiedName(F) +
                          "', which are too many or too far to follow",
                      {W.P[F].Loc, "the callers of " +
                                       inQuotes(W.P.qualifiedName(F)) +
                                       " are not followed"})
                 .Found);
    }
  }
}

Search::OpenSites Search::investigate(const Errand &E,
                                      ArrayRef<SearchBudget::Payer> Payers) {
  FunctionId F = E.Root;
  bool IsMain = W.P[F].What == Function::Kind::Main;
  if (IsMain && Has.Near.below(F).IsWhole)
    return execute(E, /*Thorough=*/true, Budget.limit(F, {}, Grant::Whole));
  bool IsHolder = E.IsFirst && any_of(W.U[F].Sites, [&](const Instr *At) {
                    return Sites.contains(At);
                  });
  auto Run = [&](bool Thorough, Grant Extra) {
    uint64_t Before = W.Steps[F.Index];
    OpenSites Found = execute(E, Thorough, Budget.limit(F, Payers, Extra));
    LLVM_DEBUG(dbgs() << W.P.qualifiedName(F) << " takes "
                      << W.Steps[F.Index] - Before << " steps, with grant "
                      << static_cast<int>(Extra)
                      << (Thorough ? ", thoroughly\n" : "\n"));
    if (!IsHolder)
      Budget.charge(Payers, W.Steps[F.Index] - Before);
    return Found;
  };
  OpenSites Found =
      Run(/*Thorough=*/false, IsHolder || IsMain ? Grant::Holder : Grant::None);
  if (!deservesMore(F, Found))
    return Found;
  bool IsAtHand = any_of(make_second_range(Found), [&](const OpenSite &O) {
    return isWitnessAtHand(F, O.Latest);
  });
  OpenSites Deeper =
      Run(/*Thorough=*/true, IsAtHand ? Budget.asCreator(F) : Grant::None);
  bool RanOut = any_of(make_second_range(Deeper), [](const OpenSite &O) {
    return O.Latest.Found.Why == Cause::StepBudget;
  });
  return RanOut ? Found : Deeper;
}

void Search::visit(FunctionId F) {
  Errand E{F, std::exchange(Pending[F], {})};
  SmallSetVector<SearchBudget::Payer, 8> Payers;
  bool IsRequired = Required.erase(F);
  if (IsRequired)
    for (const Instr *At : W.U[F].Sites)
      if (Sites.contains(At))
        Payers.insert(At);
  // What F was queued for may have been decided meanwhile.
  bool IsAsked = false;
  bool IsEntry = Has.Near.isEntry(F);
  forEachOpenBelow(E, [&](const Instr *At, const OpenSite &Below) {
    IsAsked |= isUndecided(At);
    if (isUndecided(At) && Budget.canPay(At) &&
        (IsEntry || mayLearnMore(Below, F)))
      Payers.insert(At);
  });
  Candidate Own = Candidates.lookup(F);
  if (Own.For && Budget.canPay(&W.P[Own.For]))
    Payers.insert(&W.P[Own.For]);
  if (IsRequired && Payers.empty())
    Payers.insert(&W.P[F]);
  bool IsMain = W.P[F].What == Function::Kind::Main;
  if (!IsAsked && !IsMain && Payers.empty())
    return;

  // What a wrapper or a library does shows in the runs of its callers.
  std::vector<FunctionId> Callers = Has.Near.callers(F);
  bool Forwards =
      !IsRequired && !IsEntry &&
      (W.U[F].OnlyForwards || W.P[F].InSystemHeader || Payers.empty()) &&
      !Callers.empty();
  OpenSites Found;
  if (Forwards) {
    forEachOpenBelow(E, [&](const Instr *At, const OpenSite &Below) {
      add(Found, Below.Latest, &Below);
      Found[At].Level = Below.Level;
      if (Payers.empty() && !W.U[F].OnlyForwards)
        Budget.charge(At, ForwardingSteps);
    });
  } else if (Payers.empty() && !IsMain) {
    Found = giveUp(E);
  } else {
    E.IsFirst = Visited.insert(F).second;
    Found = investigate(E, Payers.getArrayRef());
  }
  passUp(F, Callers, std::move(Found));
  if (Own.Levels && Budget.canPay(&W.P[Own.For]))
    for (FunctionId Caller : Callers)
      if (Candidates
              .try_emplace(Caller, Candidate{Own.Levels - !Forwards, Own.For})
              .second)
        enqueue(Caller);
}

Judgements Search::run() {
  TimeTraceScope Scope("fjcheck search");
  while (!Queue.empty())
    visit(Queue.extract(Queue.begin()).value().second);
  for (const Judgement &J : make_second_range(EndlessCycles))
    settle(J);
  for (auto &[At, J] : Settled) {
    sort(J.Admitted);
    if (J.Reason.empty())
      J.Reason = "no execution gets here with an object";
  }
  return std::move(Settled);
}

} // namespace fjcheck

#undef DEBUG_TYPE
