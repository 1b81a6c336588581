//===- Exploration.cpp - Witnesses from a few exact runs ------------------===//

#include "Infer/Witness/Exploration.h"
#include "Infer/Executor/Provenance.h"
#include "Infer/Witness/Candidates.h"
#include "Infer/Witness/Client.h"
#include "Support/Partition.h"
#include "Support/Wording.h"
#include "llvm/Support/TimeProfiler.h"

using namespace llvm;

namespace fjcheck {

/// The most turns that inputs give a loop of `main`.
static constexpr unsigned MaxTurns = 3;
/// The most functions that one client calls; of those, the most that lead to
/// the cast.
static constexpr size_t MaxOffered = 8, MaxCasters = 3;

/// Whether \p J is about a use that is neither proved nor shown to fail.
static bool isInDoubt(const Judgement &J) {
  return J.At->Op != Opcode::Fault &&
         (J.Result == Verdict::Unknown || J.Result == Verdict::Required);
}

/// Assesses the arrivals of \p T from \p First on. \p Accepts may amend a
/// witness, or turn it down.
static void accuse(const Executor &T, size_t First, Evidence &Has,
                   Judgements &All, function_ref<bool(const Arrival &)> Counts,
                   function_ref<void(Judgement &)> Amend) {
  MapVector<std::pair<const Instr *, ContextId>,
            SmallVector<const Arrival *, 2>>
      Groups;
  for (const Arrival &A : drop_begin(T.Arrivals, First)) {
    const auto *Known = All.find(A.At);
    if ((Known == All.end() ? refKind(A.At->Op) != RefKind::Site
                            : isInDoubt(Known->second)) &&
        Counts(A))
      Groups[{A.At, A.In}].push_back(&A);
  }
  for (auto &[Key, Group] : Groups)
    if (Judgement J = assess(T, Has, Group, /*HasOwnGuard=*/false).Found;
        J.Result == Verdict::Unsafe) {
      Amend(J);
      combine(All[Key.first], J);
    }
}

/// The constructors and destructors below which a pure virtual function of
/// their class is called, on whatever object.
static std::vector<FunctionId> findPureCallers(Evidence &Has) {
  World &W = Has.W;
  std::vector<FunctionId> Found;
  if (W.Options.OnlyFaults)
    return Found;
  for (FunctionId F : findLifetimeCandidates(W)) {
    auto IsPure = [&](const Instr *Call) {
      return Call->Op == Opcode::Send &&
             any_of(W.H.overriders(W.P[F].Owner, Call->selector()),
                    [&](FunctionId Own) {
                      return W.P[Own].Pure &&
                             W.P[Own].What == Function::Kind::Method;
                    });
    };
    if (W.P[W.P[F].Owner].Abstract && Has.Near.below(F).IsWhole &&
        any_of(Has.Near.below(F).Members, [&](FunctionId Callee) {
          return any_of(W.U[Callee].Calls, IsPure);
        }))
      Found.push_back(F);
  }
  return Found;
}

static void explorePrograms(Evidence &Has, ArrayRef<FunctionId> PureCallers,
                            Judgements &All) {
  TimeTraceScope Scope("fjcheck programs");
  World &W = Has.W;
  for (FunctionId Main : W.P.Functions.ids()) {
    auto IsWorthIt = [&] {
      const Vicinity::Closure &Seen = Has.Near.below(Main);
      return Seen.IsWhole &&
             (any_of(PureCallers,
                     [&](FunctionId F) { return Seen.Members.contains(F); }) ||
              any_of(make_second_range(All), [&](const Judgement &J) {
                return isInDoubt(J) && Seen.Members.contains(J.Function);
              }));
    };
    if (W.P[Main].What != Function::Kind::Main ||
        (All.empty() && PureCallers.empty()))
      continue;
    uint64_t End = W.Steps[Main.Index] + W.Options.Budget.Steps;
    for (unsigned Turns = 1;
         Turns <= MaxTurns && W.Steps[Main.Index] < End && IsWorthIt();
         ++Turns) {
      Executor T(W, {.Root = Main,
                     .Steps = End - W.Steps[Main.Index],
                     .Thorough = true,
                     .Turns = Turns,
                     .Typings = &Has.Known});
      if (T.GaveUp)
        break;
      accuse(
          T, 0, Has, All, [](const Arrival &) { return true; },
          [](Judgement &) {});
      if (!T.CutLoop)
        break;
    }
  }
}

namespace {
/// Picks the functions that a client is to call, and tells the library's faults
/// from the client's.
class Library {
public:
  Library(Evidence &Has, Judgements &All)
      : Has(Has), W(Has.W), P(W.P), All(All) {}
  /// Looks for a way to get one of \p Wrong to \p Use, or to anything below a
  /// function if there is no instruction.
  void explore(Place Use, ClassSet Wrong);

private:
  using Globals = SetVector<FieldId>;

  bool isOffered(FunctionId F);
  const Globals &globalsBelow(FunctionId F);
  bool shareState(FunctionId A, FunctionId B);
  bool mayCreate(FunctionId F, ClassSet Classes);
  std::vector<FunctionId> offeredFor(FunctionId User, ClassSet Wrong);
  std::vector<FunctionId> preludeOf(ArrayRef<FunctionId> Offered);
  bool canAsk(const Trial &Call);
  bool isClientsFault(const Executor &T, const Trial &Call, const Arrival &A);
  void nameCalls(const Trial &Call, Judgement &J) const;

  Evidence &Has;
  World &W;
  const Program &P;
  Judgements &All;
  std::optional<std::vector<FunctionId>> Writers;
  std::map<FunctionId, Globals> Named;
  std::set<std::vector<FunctionId>> Tried;
};
} // namespace

/// What the library calls itself may have a protocol that only it knows; but an
/// assignment has none.
bool Library::isOffered(FunctionId F) {
  if (P[F].What > Function::Kind::Method || !P[F].Public || !P[F].hasBody() ||
      P[F].Link == Linkage::Internal || !isUsers(P, F))
    return false;
  return P.name(F) == "operator=" ||
         (W.isOpenEntry(F) &&
          all_of(W.callers(F), [&](FunctionId Caller) { return Caller == F; }));
}

const Library::Globals &Library::globalsBelow(FunctionId F) {
  auto [It, IsNew] = Named.try_emplace(F);
  if (IsNew)
    for (FunctionId Callee : Has.Near.below(F).Members)
      for (FieldId Global : globalsOf(P, Callee))
        if (!W.isConstant(Global))
          It->second.insert(Global);
  return It->second;
}

/// Whether \p B may see what \p A leaves.
bool Library::shareState(FunctionId A, FunctionId B) {
  for (size_t I : seq(P[B].Params.size())) {
    Role Wanted = Role::ofParameter(P[B], I);
    auto IsShared = [&](size_t J) {
      Role Own = Role::ofParameter(P[A], J);
      return Own.Is != Role::Handle &&
             (Own.serves(W.H, Wanted) || Wanted.serves(W.H, Own));
    };
    if (Role::ofResult(P[A]).serves(W.H, Wanted) ||
        any_of(seq(P[A].Params.size()), IsShared))
      return true;
  }
  return any_of(globalsBelow(A), [&](FieldId Global) {
    return globalsBelow(B).contains(Global);
  });
}

bool Library::mayCreate(FunctionId F, ClassSet Classes) {
  const Vicinity::Functions &Below = Has.Near.below(F).Members;
  return any_of(Classes, [&](ClassId C) {
    return any_of(W.U[C].Makers,
                  [&](FunctionId Maker) { return Below.contains(Maker); });
  });
}

/// The nearest public functions that lead to \p User, and those that share
/// their state.
std::vector<FunctionId> Library::offeredFor(FunctionId User, ClassSet Wrong) {
  auto IsUsable = [&](FunctionId F) {
    return isOffered(F) && Has.Near.below(F).IsWhole;
  };
  std::vector<FunctionId> Casters;
  for (FunctionId F : Has.Near.above(User))
    if (Casters.size() != MaxCasters && W.isOpenEntry(F) && IsUsable(F))
      Casters.push_back(F);
  if (Casters.empty())
    return {};
  if (!Writers)
    copy_if(P.Functions.ids(), std::back_inserter(Writers.emplace()),
            [&](FunctionId F) {
              return !W.Calls.effects(CallGraph::node(F)).isRepeatable() &&
                     IsUsable(F);
            });
  std::vector<FunctionId> Others;
  copy_if(*Writers, std::back_inserter(Others), [&](FunctionId F) {
    return !is_contained(Casters, F) && any_of(Casters, [&](FunctionId Caster) {
      return shareState(F, Caster);
    });
  });
  putFirst(Others, [&](FunctionId F) { return mayCreate(F, Wrong); });
  append_range(Casters,
               ArrayRef(Others).take_front(MaxOffered - Casters.size()));
  return Casters;
}

std::vector<FunctionId> Library::preludeOf(ArrayRef<FunctionId> Offered) {
  Globals Used;
  for (FunctionId F : Offered)
    Used.set_union(globalsBelow(F));
  std::vector<FunctionId> Dynamic;
  for (FunctionId F : P.Functions.ids())
    if (P[F].What == Function::Kind::StaticInit && !Used.empty() &&
        any_of(globalsBelow(F),
               [&](FieldId Global) { return Used.contains(Global); }))
      Dynamic.push_back(F);
  for (FunctionId F : Dynamic)
    Used.set_union(globalsBelow(F));
  std::vector<FunctionId> Prelude;
  for (FieldId Global : Used)
    if (P[Global].Initializer)
      Prelude.push_back(P[Global].Initializer);
  append_range(Prelude, Dynamic);
  return Prelude;
}

/// Whether the object of the last call has a public query that reads what the
/// earlier calls, or else its constructor, write.
bool Library::canAsk(const Trial &Call) {
  auto SubjectOf = [&](FunctionId F) {
    return P[F].Params.empty() ? ClassId() : P[F].Params.front().Type.Class;
  };
  auto ReadsWritten = [&](const Instr &I) {
    return I.Op == Opcode::LoadField &&
           (all_equal(Call.Calls) ||
            any_of(drop_end(Call.Calls), [&](FunctionId Earlier) {
              return W.Calls.effects(CallGraph::node(Earlier))
                  .Fields.test(I.Ref);
            }));
  };
  auto LooksAtState = [&](FunctionId F) {
    return any_of(P[F].Blocks, [&](const Block &B) {
      return any_of(B.Instrs, ReadsWritten);
    });
  };
  ClassId Subject = SubjectOf(Call.Calls.back());
  return Subject && any_of(P.Functions.ids(), [&](FunctionId F) {
           return SubjectOf(F) == Subject && P[F].Public &&
                  P[F].Params.size() == 1 && P[F].Result.Kind == Sort::Int &&
                  none_of(
                      W.U[F].Sites,
                      [](const Instr *I) { return I->Op == Opcode::Cast; }) &&
                  W.Calls.effects(CallGraph::node(F)).isRepeatable() &&
                  any_of(Has.Near.below(F).Members, LooksAtState);
         });
}

/// A cast may state what the client has to see to.
bool Library::isClientsFault(const Executor &T, const Trial &Call,
                             const Arrival &A) {
  const Site *Where = siteOf(P, T.Past.function(A.In), *A.At);
  if (!Where || !A.Type.From)
    return false;
  const Origin &Birth = T.Past[A.Type.From];
  ClassSet Right = W.H.descendants(Where->To);
  if ((Birth.Is == Origin::Created && !Birth.At) ||
      Call.Before.FailedAssertions)
    return true;
  // It chose the very object; but a handle is wrong only if some can be right.
  if (is_contained(Call.Passed, A.Type.From) &&
      (Where->From || any_of(W.U.erasedClasses(), [&](ClassId C) {
         return W.H.derives(C, Where->To) || W.H.derives(Where->To, C);
       })))
    return true;
  // It asked a factory that never gives what the cast needs.
  if (!all_of(Call.Producers,
              [&](FunctionId F) { return mayCreate(F, Right); }))
    return true;
  // A function that makes a missing object relies on no promise about it.
  if (mayCreate(Call.Calls.back(), Right))
    return false;
  // It named the object by an index or a key, or called an accessor without
  // asking first. An assertion is no test.
  return A.Done.Selections != Call.Before.Selections ||
         (A.Done.Tests - A.Done.FailedAssertions == Call.Before.Tests &&
          canAsk(Call));
}

void Library::nameCalls(const Trial &Call, Judgement &J) const {
  std::vector<Step> Calls;
  for (auto [I, F] : enumerate(Call.Calls)) {
    std::string Name = inQuotes(P.qualifiedName(F));
    Calls.push_back({P[F].Loc, (I ? "and then " : "a client calls ") + Name});
    J.Reason += (I ? " and then " : ", if a client calls ") + Name;
  }
  std::vector<Step> &Path = J.Counterexample->Path;
  Path.insert(Path.begin(), Calls.begin(), Calls.end());
}

void Library::explore(Place Use, ClassSet Wrong) {
  std::vector<FunctionId> Offered = offeredFor(Use.Function, Wrong);
  sort(Offered);
  if (Offered.empty() || !Tried.insert(Offered).second)
    return;
  // Other casts in doubt will not get a client of their own.
  for (const Judgement &J : make_second_range(All))
    if (isInDoubt(J) && J.At->Op != Opcode::Send &&
        any_of(Offered, [&](FunctionId F) {
          return Has.Near.below(F).Members.contains(J.Function);
        }))
      Wrong = W.H.join(Wrong, failingClasses(Has.Known, {J.Function, J.At}));
  std::vector<FunctionId> Prelude = preludeOf(Offered);
  auto Watch = [&](const Executor &T, const Trial &Call) {
    accuse(
        T, Call.FirstArrival, Has, All,
        [&](const Arrival &A) { return !isClientsFault(T, Call, A); },
        [&](Judgement &J) { nameCalls(Call, J); });
    if (!Use.At || isInDoubt(All[Use.At]))
      return true;
    // The next cast in doubt may use the same functions.
    Tried.erase(Offered);
    return false;
  };
  Client(Has.Known, {Offered, Prelude, Wrong, Watch}).run();
}

void explore(Evidence &Has, Judgements &All) {
  std::vector<FunctionId> PureCallers = findPureCallers(Has);
  explorePrograms(Has, PureCallers, All);
  // The constructors that a client needs may not have been lowered.
  if (Has.W.Options.OnlyFaults)
    return;
  TimeTraceScope Scope("fjcheck clients");
  Library Own(Has, All);
  // A client may add judgements.
  for (size_t I : seq(All.size()))
    if (const Judgement &J = All.begin()[I].second; isInDoubt(J))
      Own.explore({J.Function, J.At},
                  failingClasses(Has.Known, {J.Function, J.At}));
  for (FunctionId F : PureCallers)
    Own.explore({F}, Has.W.H.descendants(Has.W.P[F].Owner));
}

} // namespace fjcheck
