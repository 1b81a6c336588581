//===- Infer.cpp - The engine's entry point -------------------------------===//

#include "Infer/Infer.h"
#include "Core/Verifier.h"
#include "Infer/Typings/TypedProgram.h"
#include "Infer/Witness/Candidates.h"
#include "Infer/Witness/CaseOrder.h"
#include "Infer/Witness/Exploration.h"
#include "Infer/Witness/LateStops.h"
#include "Infer/Witness/Proofs.h"
#include "Infer/Witness/Receivers.h"
#include "Infer/Witness/Search.h"
#include "Infer/Witness/Suspects.h"
#include "Support/Wording.h"
#include "Verify/Verify.h"
#include "llvm/Support/TimeProfiler.h"

using namespace llvm;

namespace fjcheck {

/// Judges those of \p Sites that the typings prove, and leaves the others to
/// \p Rest.
static Judgements prove(Facts &Known, ArrayRef<Place> Sites, Search &Rest,
                        Inference &Result) {
  Judgements Proved;
  for (Place Site : Sites) {
    bool IsProved = Known.isProved(*Site.At);
    if (Known.W.Options.OnlyFaults ? !IsProved && mayHaveWitness(Known, Site)
                                   : !IsProved)
      Rest.addSite(Site);
    else if (Site.At->Op == Opcode::Cast && !Known.W.Options.OnlyFaults)
      Proved[Site.At] = provedByTyping(Known, Site);
  }
  if (Known.W.Options.verifies() && !Sites.empty() && Result.Rejection.empty())
    Result.Rejection = toString(verifyTypings(Known.solution().All));
  return Proved;
}

/// In a class that has the base twice, a `dynamic_cast` may succeed by crossing
/// over from the other.
static void trustSingleBase(const Program &P, const Judgement &InOpenWorld,
                            Judgement &J) {
  const Site &Where = P[J.Function].Sites[J.At->Ref];
  if (InOpenWorld.Guard && Where.From && !P[Where.To].Final &&
      P[Where.To].Link != Linkage::Internal)
    J.Trusts.push_back("no unseen class having " +
                       inQuotes(P.name(Where.From)) + " as a base twice");
}

/// A proof that rests on the classes and stores seen is only a contract with
/// the rest of the program. This finds which proofs can do without them.
static void requireClosedWorld(Facts &Open, Judgements &All,
                               Inference &Result) {
  std::vector<Place> Safe;
  for (const auto &[At, J] : All)
    if (At->Op == Opcode::Cast && J.Result == Verdict::Safe)
      Safe.push_back({J.Function, At});
  Evidence Has(Open);
  Search Strict(Has);
  Judgements Proved = prove(Open, Safe, Strict, Result);
  for (auto &Entry : Strict.run())
    Proved.insert(std::move(Entry));
  for (Place Cast : Safe) {
    Judgement &J = All[Cast.At];
    const Judgement &Without = Proved[Cast.At];
    J.IsByTyping = Without.IsByTyping;
    if (Without.Result == Verdict::Safe) {
      trustSingleBase(Open.W.P, Without, J);
      continue;
    }
    J.Result = Verdict::Required;
    J.Why = Cause::OpenWorld;
    J.Reason += ", provided that unseen code adds no other subclass or store";
  }
}

Inference infer(const Program &P, const InferOptions &Options) {
  TypedProgram Typed(P, Options, /*Closed=*/true);
  return infer(Typed);
}

Inference infer(TypedProgram &Typed) {
  TimeTraceScope Scope("fjcheck infer");
  const Program &P = Typed.P;
  const InferOptions &Options = Typed.Options;
  assert(!errorToBool(verify(P)) &&
         "Lower or a rewriting made a malformed program");
  const Uses &U = Typed.U;
  Facts &Known = Typed.Known;
  World &Closed = Known.W;
  std::vector<Place> Sites;
  for (FunctionId F : P.Functions.ids())
    for (const Instr *At : U[F].Sites)
      if (!Options.OnlyFaults || mayBeAccused(Closed, F, *At))
        Sites.push_back({F, At});

  Inference Result;
  Evidence Has(Known);
  Search Witnesses(Has);
  Judgements All = prove(Known, Sites, Witnesses, Result);
  Witnesses.addRoots(findLifetimeCandidates(Closed));
  Witnesses.addCandidates(findRecursionCandidates(Closed));
  Witnesses.addCandidates(findVarianceCandidates(Closed));
  for (auto &Entry : Witnesses.run())
    All.insert(std::move(Entry));
  for (const Judgement &J : findLateStops(Has))
    combine(All[J.At], J);
  accuseUntestedReceivers(Has, All);
  explore(Has, All);
  if (!Options.OnlyFaults)
    explainDoubts(Has, All);

  if (!Options.WholeProgram && !Options.OnlyFaults) {
    Facts Open(P, Typed.H, U, Options, /*Closed=*/false);
    requireClosedWorld(Open, All, Result);
    for (auto [Total, More] : zip(Closed.Steps, Open.W.Steps))
      Total += More;
  }

  for (auto &[At, J] : All)
    if ((At->Op == Opcode::Cast && !Options.OnlyFaults) ||
        J.Result == Verdict::Unsafe)
      Result.Judgements.push_back(std::move(J));
  append_range(Result.Judgements, findAmbiguousCases(Closed));
  for (FunctionId F : P.Functions.ids())
    if (Closed.Steps[F.Index])
      Result.Costs.push_back({F, Closed.Steps[F.Index]});
  return Result;
}

} // namespace fjcheck
