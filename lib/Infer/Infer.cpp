//===- Infer.cpp - The engine's entry point -------------------------------===//

#include "Infer/Infer.h"
#include "Core/Verifier.h"
#include "Infer/Witness/CaseOrder.h"
#include "Infer/Witness/Judge.h"
#include "Infer/Witness/Suspects.h"
#include "Support/Wording.h"
#include "llvm/Support/TimeProfiler.h"

using namespace llvm;

namespace fjcheck {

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
static void
requireClosedWorld(Facts &Open,
                   MapVector<const Instr *, Judgement> &Judgements) {
  SetVector<FunctionId> Functions;
  for (const auto &[At, J] : Judgements)
    if (At->Op == Opcode::Cast && J.Result == Verdict::Safe)
      Functions.insert(J.Function);
  Judge Strict(Open);
  Strict.addSites(Functions.getArrayRef());
  for (const auto &[At, Without] : Strict.run()) {
    auto *It = Judgements.find(At);
    if (It == Judgements.end() || At->Op != Opcode::Cast ||
        It->second.Result != Verdict::Safe)
      continue;
    Judgement &J = It->second;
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
  TimeTraceScope Scope("fjcheck infer");
  assert(!errorToBool(verify(P)) &&
         "Lower or a rewriting made a malformed program");
  Hierarchy H(P);
  Uses U(P, H);
  Facts Known(P, H, U, Options, /*Closed=*/true);
  World &Closed = Known.W;
  Judge Main(Known);
  Main.addSites(
      to_vector(make_filter_range(P.Functions.ids(), [&](FunctionId F) {
        return any_of(U[F].Sites, [&](const Instr *At) {
          return !Options.OnlyFaults || mayBeAccused(Closed, F, *At);
        });
      })));
  Main.addRoots(findLifetimeSuspects(Closed));
  Main.addSuspects(findRecursionSuspects(Closed));
  if (Closed.isSmall())
    Main.addSuspects(findVarianceSuspects(Closed));
  MapVector<const Instr *, Judgement> Judgements = Main.run();

  if (!Options.WholeProgram && !Options.OnlyFaults &&
      any_of(Judgements, [](const auto &Entry) {
        return Entry.second.Result == Verdict::Safe;
      })) {
    Facts Open(P, H, U, Options, /*Closed=*/false);
    requireClosedWorld(Open, Judgements);
    for (auto [Total, More] : zip(Closed.Steps, Open.W.Steps))
      Total += More;
  }

  Inference Result;
  for (auto &[At, J] : Judgements)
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
