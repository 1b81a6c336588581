//===- Judge.cpp - Requirements, from a site up to the entry points -------===//

#include "Infer/Witness/Judge.h"
#include "Infer/Witness/Requests.h"
#include "Infer/Witness/Suspects.h"
#include "Support/Debug.h"
#include "Support/Wording.h"

#define DEBUG_TYPE "fjcheck-judge"

using namespace llvm;

namespace fjcheck {

/// In a large program, the levels and the number of callers asked about a site.
static constexpr unsigned FewLevels = 6;
static constexpr unsigned FewCallers = 128;
static constexpr unsigned FewRetypings = 4;

Judge::Judge(Facts &Known)
    : W(Known.W), Inflows(Known.OfFlows), Open(W.P.Functions.size()) {}

void Judge::addSites(ArrayRef<FunctionId> Functions) {
  addRoots(Functions);
  for (FunctionId F : Functions)
    for (const Instr *At : W.U[F].Sites)
      settle({.Function = F, .At = At});
}

void Judge::addRoots(ArrayRef<FunctionId> Functions) {
  for (FunctionId F : Functions) {
    Required.insert(F);
    enqueue(F);
  }
}

void Judge::addSuspects(ArrayRef<FunctionId> Functions) {
  for (FunctionId F : Functions) {
    Suspects[F] = FewLevels;
    enqueue(F);
  }
}

const Judge::OpenSite *Judge::openIn(FunctionId F, const Instr *At) const {
  const auto *It = Open[F.Index].find(At);
  return It == Open[F.Index].end() ? nullptr : &It->second;
}

void Judge::add(OpenSites &Found, Assessment New, const OpenSite *Below) {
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

void Judge::collectArrivals(const Typer &T, const Errand &E, OpenSites &Found) {
  MapVector<std::pair<const Instr *, ContextId>,
            SmallVector<const Arrival *, 2>>
      Groups;
  for (const Arrival &A : T.Arrivals)
    Groups[{A.At, A.In}].push_back(&A);
  for (auto &[Key, Group] : Groups) {
    auto [At, In] = Key;
    const OpenSite *Below = In ? openIn(T.Past.firstCallee(In), At) : nullptr;
    // Only this typing can show that a half-built object really gets there.
    bool IsNews =
        any_of(Group, [](const Arrival *A) { return bool(A->Type.Stage); }) ||
        refKind(At->Op) != RefKind::Site;
    Verdict Known = verdictSoFar(At);
    bool MayAccuse =
        Known != Verdict::Safe &&
        any_of(Group, [](const Arrival *A) { return A->Type.Created; });
    bool IsOpen =
        (E.IsFirst || E.Sites.contains(At)) && (!In || Below || IsNews);
    bool MayGuard =
        any_of(Group, [](const Arrival *A) { return A->Type.Guard; });
    if (Known == Verdict::Unsafe ||
        (Known == Verdict::Unknown && !MayAccuse && !MayGuard &&
         !W.isSmall()) ||
        (!IsOpen && !MayAccuse) ||
        (Found.count(At) && Found[At].Latest.IsCertain))
      continue;
    Assessment New =
        assess(T, Inflows, Group,
               !In || (Below && Below->Latest.Found.Result == Verdict::Unsafe));
    if (New.Found.Result == Verdict::Safe && IsOpen)
      settle(New.Found);
    else if (IsOpen || New.IsCertain)
      add(Found, std::move(New), Below);
  }
}

Assessment Judge::unproved(FunctionId F, const Instr *At, Cause Why,
                           std::string Reason, Step Spoiler) {
  Unfollowed.insert(At);
  return {.Found = {.Function = F,
                    .At = At,
                    .Result = Verdict::Unknown,
                    .Why = Why,
                    .Reason = std::move(Reason),
                    .Spoiler = std::move(Spoiler)}};
}

void Judge::collectMissed(const Typer &T, const Errand &E, OpenSites &Found) {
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

Judge::OpenSites Judge::giveUp(const Errand &E, bool HasTried) {
  FunctionId F = E.Root;
  OpenSites Found;
  std::string Reason =
      "the budget of steps ran out in '" + W.P.qualifiedName(F) + "'";
  Step Spoiler{W.P[F].Loc, Reason};
  if (E.IsFirst)
    for (const Instr *At : W.U[F].Sites)
      add(Found, unproved(F, At, Cause::StepBudget, Reason, Spoiler), nullptr);
  SmallVector<FunctionId> Callees;
  if (W.P[F].What == Function::Kind::Main)
    append_range(Callees, W.prelude());
  for (const Instr *Call : W.U[F].Calls)
    append_range(Callees, W.Calls.targets(W.Calls.node(*Call)));
  for (FunctionId Callee : Callees)
    for (const auto &[At, Below] : Open[Callee.Index])
      if (E.Sites.contains(At))
        add(Found,
            Below.Latest.Found.Result == Verdict::Unknown && !HasTried
                ? Assessment{Below.Latest.Found}
                : unproved(Below.Latest.Found.Function, At, Cause::StepBudget,
                           Reason, Spoiler),
            &Below);
  return Found;
}

Judge::OpenSites Judge::type(const Errand &E, bool Thorough) {
  FunctionId F = E.Root;
  DenseMap<std::pair<FunctionId, FunctionId>, bool> Wanted;
  auto Wants = [&](FunctionId G, FunctionId First) {
    auto [It, IsNew] = Wanted.try_emplace({G, First});
    if (!IsNew)
      return It->second;
    if (First && W.Calls.inOneCycle(F, G))
      Passers[G].insert({F, First});
    return It->second = (Suspects.count(G) && Suspects.count(F)) ||
                        any_of(Open[G.Index], [&](const auto &Entry) {
                          return E.Sites.contains(Entry.first) &&
                                 (!First || openIn(First, Entry.first)) &&
                                 isUndecided(Entry.first, Entry.second);
                        });
  };
  // A dispatch needs a disjunct for each tuple of classes.
  bool Dispatches =
      any_of(W.U[F].Sites,
             [](const Instr *At) { return At->Op == Opcode::Fault; }) &&
      W.U[F].Size < (W.isSmall() ? 4000U : 200U);
  Typer T(W, {.Root = F,
              .Thorough = Thorough || Dispatches,
              .KeepsToRoot = !Thorough,
              .Wants = Wants});
  OpenSites Found = T.GaveUp ? giveUp(E, /*HasTried=*/true) : OpenSites();
  if (!T.GaveUp) {
    collectArrivals(T, E, Found);
    collectMissed(T, E, Found);
    for (const Judgement &J : findEndlessCalls(T))
      if (EndlessCycles.insert(W.Calls.component(CallGraph::node(J.Function)))
              .second)
        settle(J);
  }
  return Found;
}

/// Whether more typing, of \p Root or else of any function, is of use when only
/// faults are wanted.
bool Judge::mayFindWitness(const Assessment &A, FunctionId Root) {
  const Site *Where = siteOf(W.P, A.Found.Function, *A.Found.At);
  if (!W.Options.OnlyFaults || !Where || A.Found.At->Op == Opcode::Fault ||
      A.Found.Result == Verdict::Unsafe || A.IsAboutLifetime)
    return true;
  auto [It, IsNew] = ReachingMakers.try_emplace({Where->From, Where->To});
  if (IsNew)
    It->second = W.Calls.reaching(makersOfWrongObjects(W, *Where));
  return Root ? It->second.test(Root.Index) : It->second.any();
}

bool Judge::deservesMore(FunctionId F, const OpenSites &Found) {
  if (!W.isSmall() || !W.Closed)
    return false;
  return any_of(Found, [&](const auto &Entry) {
    const Assessment &A = Entry.second.Latest;
    return A.Found.Result == Verdict::Unknown && !A.IsUnmodelled &&
           mayFindWitness(A, F) && (W.isEntry(F) || !A.NeedsCallers) &&
           (W.Options.WholeProgram || !A.NeedsCallers);
  });
}

Verdict Judge::verdictSoFar(const Instr *At) const {
  const auto *It = Settled.find(At);
  return It == Settled.end() ? Verdict::Safe : It->second.Result;
}

/// Once a site is known not to be safe, callers can only supply a witness.
bool Judge::isUndecided(const Instr *At, const OpenSite &O) const {
  Verdict Known = verdictSoFar(At);
  return Known == Verdict::Safe || (Known != Verdict::Unsafe && W.Closed &&
                                    (W.isSmall() || O.Level == 0));
}

bool Judge::goesUp(const OpenSite &O) {
  const Assessment &A = O.Latest;
  if (O.Level >= W.Options.Budget.Callers ||
      (A.IsUnmodelled && W.Options.OnlyFaults) || !isUndecided(A.Found.At, O))
    return false;
  // With no wrong object in sight, a near caller's guard may still admit one.
  if (!mayFindWitness(A) && !(W.isSmall() && O.Level < 2 && A.NeedsCallers &&
                              A.Found.Admitted.size() > 1))
    return false;
  if (W.isSmall())
    return W.Options.WholeProgram ||
           verdictSoFar(A.Found.At) == Verdict::Safe || A.NeedsCallers;
  return A.NeedsCallers && !A.IsCertain &&
         O.Level < (A.Found.At->Op == Opcode::Cast ? W.scaled(FewLevels) : 2) &&
         CallersAsked[A.Found.At] < W.scaled(FewCallers);
}

void Judge::announce(FunctionId F, const Instr *At,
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

void Judge::visit(FunctionId F) {
  Errand E{F, std::exchange(Pending[F], {})};
  bool IsMain = W.P[F].What == Function::Kind::Main;
  // A suspect's callers are a luxury, which the plugin may have run out of.
  if (auto It = Suspects.find(F);
      It != Suspects.end() && It->second != FewLevels && !W.isSmall())
    Suspects.erase(It);
  // What F was queued for may have been decided meanwhile.
  if (!Required.erase(F) && !Suspects.count(F) && !IsMain &&
      none_of(W.U[F].Calls, [&](const Instr *Call) {
        return any_of(W.Calls.targets(W.Calls.node(*Call)), [&](FunctionId G) {
          return any_of(Open[G.Index], [&](const auto &Entry) {
            return E.Sites.contains(Entry.first) &&
                   isUndecided(Entry.first, Entry.second);
          });
        });
      }))
    return;
  E.IsFirst = !TimesTyped[F]++;
  // In a large cycle, each new requirement would go round it once more.
  bool IsWornOut = !W.isSmall() && TimesTyped[F] > W.scaled(FewRetypings);
  OpenSites Found = IsWornOut ? giveUp(E, /*HasTried=*/false) : type(E, IsMain);
  if (!IsMain && deservesMore(F, Found))
    Found = type(E, /*Thorough=*/true);

  std::vector<FunctionId> Callers = W.callers(F);
  for (auto &[At, O] : Found) {
    Judgement &J = O.Latest.Found;
    LLVM_DEBUG(dbgs() << W.P.qualifiedName(F) << " leaves line "
                      << At->Loc.Caret.Line << " open: " << J.Reason << '\n');
    // An entry point's callers may still show a better witness than a guard.
    if (W.isEntry(F))
      settle(J);
    if (Callers.empty())
      continue;
    if (openIn(F, At) || goesUp(O)) {
      auto [It, IsNew] = Open[F.Index].insert({At, O});
      It->second.Latest = O.Latest;
      if (IsNew) {
        CallersAsked[At] += Callers.size();
        announce(F, At, Callers);
      }
    } else if (W.isEntry(F) || O.Latest.IsCertain || !O.Latest.NeedsCallers ||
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
  if (unsigned Levels = Suspects.lookup(F); Levels && W.isSmall())
    for (FunctionId Caller : Callers)
      if (Suspects.try_emplace(Caller, Levels - 1).second)
        enqueue(Caller);
}

MapVector<const Instr *, Judgement> Judge::run() {
  while (!Queue.empty())
    visit(Queue.extract(Queue.begin()).value().second);
  for (auto &[At, J] : Settled) {
    sort(J.Admitted);
    if (J.Result == Verdict::Unknown && Unfollowed.contains(At))
      J.Admitted.clear();
    if (J.Reason.empty())
      J.Reason = "no execution gets here with an object";
  }
  return std::move(Settled);
}

} // namespace fjcheck

#undef DEBUG_TYPE
