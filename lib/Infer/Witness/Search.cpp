//===- Search.cpp - Runs the executor where a typing fails ----------------===//

#include "Infer/Witness/Search.h"
#include "Infer/Witness/Requests.h"
#include "Infer/Witness/Suspects.h"
#include "Support/Debug.h"
#include "Support/Wording.h"

#define DEBUG_TYPE "fjcheck-search"

using namespace llvm;

namespace fjcheck {

/// One site may spend this part of a function's budget on callers.
static constexpr unsigned AllowanceShare = 96;
/// The first run of the function that holds it gets this part on top of that.
static constexpr unsigned HolderShare = 32;
/// A function with a witness at hand may spend this part, once.
static constexpr unsigned CreatorShare = 4;
/// When only faults are wanted, no run but that of `main` gets more than this
/// part.
static constexpr unsigned QuickShare = 16;
/// A site that has spent its allowance is still handed on to this many callers,
/// since `main` has a budget of its own.
static constexpr unsigned FreeCallers = 32;
/// A suspect gets this part of what a site does.
static constexpr unsigned SuspectShare = 4;
/// The levels of callers that are run with a suspect.
static constexpr unsigned SuspectLevels = 6;

Search::Search(Facts &Known)
    : Known(Known), W(Known.W), Ways(Known),
      Allowance(W.Options.Budget.Steps / AllowanceShare),
      Open(W.P.Functions.size()) {}

void Search::addSite(Place Site) {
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

void Search::addSuspects(ArrayRef<FunctionId> Functions) {
  addRoots(Functions);
  for (FunctionId F : Functions) {
    Suspects[F] = {SuspectLevels, F};
    Spent[&W.P[F]] = Allowance - Allowance / SuspectShare;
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
        assess(T, Known, Ways, Group,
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
    return It->second = (Suspects.count(G) && Suspects.count(F)) ||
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
                 .Wants = Wants});
  if (T.GaveUp)
    return giveUp(E);
  OpenSites Found;
  collectArrivals(T, E, Found);
  collectMissed(T, E, Found);
  for (const Judgement &J : findEndlessCalls(T))
    if (EndlessCycles.insert(W.Calls.component(CallGraph::node(J.Function)))
            .second)
      settle(J);
  return Found;
}

/// Whether more runs, of \p Root or else of any function, are of use when only
/// faults are wanted.
bool Search::mayFindWitness(const Assessment &A, FunctionId Root) {
  const Site *Where = siteOf(W.P, A.Found.Function, *A.Found.At);
  if (!W.Options.OnlyFaults || !Where || A.Found.At->Op == Opcode::Fault ||
      A.Found.Result == Verdict::Unsafe || A.IsAboutLifetime)
    return true;
  auto [It, IsNew] = ReachingMakers.try_emplace({Where->From, Where->To});
  if (IsNew)
    It->second = W.Calls.reaching(makersOfWrongObjects(W, *Where));
  return Root ? It->second.test(Root.Index) : It->second.any();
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

bool Search::deservesMore(FunctionId F, const OpenSites &Found) {
  return W.Closed && any_of(make_second_range(Found), [&](const OpenSite &O) {
           const Assessment &A = O.Latest;
           return A.Found.Result == Verdict::Unknown && !A.IsUnmodelled &&
                  balance(A.Found.At) && mayFindWitness(A, F) &&
                  (W.isEntry(F) || !A.NeedsCallers) &&
                  (W.Options.WholeProgram || !A.NeedsCallers);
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
  if (O.Level >= W.Options.Budget.Callers ||
      (A.IsUnmodelled && W.Options.OnlyFaults) || !isUndecided(A.Found.At))
    return false;
  // With no wrong object in sight, a near caller's guard may still admit one.
  if (!mayFindWitness(A) &&
      !(O.Level < 2 && A.NeedsCallers && A.Found.Admitted.size() > 1))
    return false;
  return W.Options.WholeProgram || verdictSoFar(A.Found.At) == Verdict::Safe ||
         A.NeedsCallers;
}

/// The typings know which of the functions that might call \p F do.
std::vector<FunctionId> Search::callersOf(FunctionId F) {
  std::vector<FunctionId> Callers = W.callers(F);
  if (!Sites.empty() && Known.solution().All.Typing[F].IsCalled &&
      W.P[F].What != Function::Kind::StaticInit)
    erase_if(Callers, [&](FunctionId Caller) {
      return !binary_search(Known.solution().Callers[F.Index], Caller);
    });
  return Callers;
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

void Search::passUp(FunctionId F, OpenSites Found) {
  std::vector<FunctionId> Callers = callersOf(F);
  bool IsEntry = W.isEntry(F) ||
                 (!Sites.empty() && Known.solution().All.Typing[F].IsEntry &&
                  W.P[F].What < Function::Kind::Main);
  for (auto &[At, O] : Found) {
    Judgement &J = O.Latest.Found;
    LLVM_DEBUG(dbgs() << W.P.qualifiedName(F) << " leaves line "
                      << At->Loc.Caret.Line << " open: " << J.Reason << '\n');
    // An entry point's callers may still show a better witness than a guard.
    if (IsEntry)
      settle(J);
    if (Callers.empty())
      continue;
    if (!balance(At))
      HandedOn[At] += Callers.size();
    if (openIn(F, At) ||
        (goesUp(O) &&
         (balance(At) || (W.hasMain() && HandedOn[At] <= FreeCallers)))) {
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
                                      ArrayRef<const void *> Payers) {
  FunctionId F = E.Root;
  uint64_t Budget = W.Options.Budget.Steps;
  if (W.P[F].What == Function::Kind::Main)
    return execute(E, /*Thorough=*/true, Budget);
  // A run may always cost a few times what its own body does.
  uint64_t Own = 8 * uint64_t{W.U[F].Size};
  bool IsHolder = E.IsFirst && any_of(W.U[F].Sites, [&](const Instr *At) {
                    return Sites.contains(At);
                  });
  uint64_t Extra = IsHolder ? Own + Budget / HolderShare : 0;
  auto Limit = [&] {
    uint64_t Left = Own + Extra;
    for (const void *Payer : Payers)
      Left += balance(Payer);
    return std::min(W.Options.OnlyFaults
                        ? Budget / QuickShare + 8 * uint64_t{W.U[F].Size}
                        : Budget,
                    Left);
  };
  auto Run = [&](bool Thorough) {
    uint64_t Before = W.Steps[F.Index];
    OpenSites Found = execute(E, Thorough, Limit());
    if (!IsHolder)
      for (const void *Payer : Payers)
        Spent[Payer] += divideCeil(W.Steps[F.Index] - Before, Payers.size());
    return Found;
  };
  OpenSites Found = Run(/*Thorough=*/false);
  if (!deservesMore(F, Found))
    return Found;
  bool IsAtHand = any_of(make_second_range(Found), [&](const OpenSite &O) {
    return isWitnessAtHand(F, O.Latest);
  });
  Extra = IsAtHand && Indulged.insert(F).second ? Budget / CreatorShare : 0;
  if (!Extra && W.Options.OnlyFaults && Limit() > Budget / HolderShare)
    return Found;
  OpenSites Deeper = Run(/*Thorough=*/true);
  bool RanOut = any_of(make_second_range(Deeper), [](const OpenSite &O) {
    return O.Latest.Found.Why == Cause::StepBudget;
  });
  return RanOut ? Found : Deeper;
}

void Search::visit(FunctionId F) {
  Errand E{F, std::exchange(Pending[F], {})};
  SmallSetVector<const void *, 8> Payers;
  bool IsRequired = Required.erase(F);
  if (IsRequired)
    for (const Instr *At : W.U[F].Sites)
      if (Sites.contains(At))
        Payers.insert(At);
  // What F was queued for may have been decided meanwhile.
  bool IsAsked = false;
  forEachOpenBelow(E, [&](const Instr *At, const OpenSite &) {
    IsAsked |= isUndecided(At);
    if (isUndecided(At) && balance(At))
      Payers.insert(At);
  });
  Suspect Own = Suspects.lookup(F);
  if (Own.For && balance(&W.P[Own.For]))
    Payers.insert(&W.P[Own.For]);
  if (IsRequired && Payers.empty())
    Payers.insert(&W.P[F]);
  bool IsMain = W.P[F].What == Function::Kind::Main;
  if (!IsAsked && !IsMain && Payers.empty())
    return;

  // What a wrapper or a library does shows in the runs of its callers.
  bool Forwards =
      !IsRequired && !W.isEntry(F) &&
      (W.U[F].OnlyForwards || W.P[F].InSystemHeader || Payers.empty()) &&
      !callersOf(F).empty();
  OpenSites Found;
  if (Forwards) {
    forEachOpenBelow(E, [&](const Instr *At, const OpenSite &Below) {
      add(Found, Below.Latest, &Below);
      Found[At].Level = Below.Level;
    });
  } else if (Payers.empty() && !IsMain) {
    Found = giveUp(E);
  } else {
    E.IsFirst = Visited.insert(F).second;
    Found = investigate(E, Payers.getArrayRef());
  }
  passUp(F, std::move(Found));
  if (Own.Levels && balance(&W.P[Own.For]))
    for (FunctionId Caller : W.callers(F))
      if (Suspects.try_emplace(Caller, Suspect{Own.Levels - !Forwards, Own.For})
              .second)
        enqueue(Caller);
}

MapVector<const Instr *, Judgement> Search::run() {
  while (!Queue.empty())
    visit(Queue.extract(Queue.begin()).value().second);
  for (auto &[At, J] : Settled) {
    if (J.Result == Verdict::Unknown && At->Op == Opcode::Cast)
      explainDoubt(Known, Ways, J);
    sort(J.Admitted);
    if (J.Reason.empty())
      J.Reason = "no execution gets here with an object";
  }
  return std::move(Settled);
}

} // namespace fjcheck

#undef DEBUG_TYPE
