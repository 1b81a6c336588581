//===- CaseOrder.cpp - Cases whose order decides too much -----------------===//

#include "Infer/Witness/CaseOrder.h"
#include "Core/Definitions.h"
#include "Infer/Executor/Executor.h"
#include "Support/Wording.h"

using namespace llvm;

namespace fjcheck {

namespace {
/// A branch on the result of a DynamicCast.
struct Case {
  const Instr *Test = nullptr;
  const Exit *Branch = nullptr;
  RegId Operand;
  /// The operand's classes where the branch is reached, and where it is taken.
  ClassSet Offered, Taken;

  ClassId target() const { return Test->Type.Class; }
};
} // namespace

/// The DynamicCast that \p R is, or compares with null as `!=` does.
static const Instr *testedCast(const Definitions &Defs, RegId R) {
  const Instr *I = Defs.of(Defs.source(R));
  if (I && I->Op == Opcode::Binary &&
      static_cast<BinaryOp>(I->Imm) == BinaryOp::Ne)
    if (const Instr *Other = Defs.of(I->arg(1));
        Other && Other->Op == Opcode::Null)
      I = Defs.of(Defs.source(I->arg(0)));
  return I && I->Op == Opcode::DynamicCast && I->site() ? I : nullptr;
}

static std::vector<Case> findCases(World &W, FunctionId F) {
  Definitions Defs(W.P[F]);
  const FlowGraph &Graph = W.graph(F);
  std::map<unsigned, Case> ByRank;
  for (auto [Index, B] : enumerate(W.P[F].Blocks))
    if (const Instr *Test = B.End.Kind == ExitKind::Branch
                                ? testedCast(Defs, B.End.Value)
                                : nullptr)
      ByRank[Graph.rank(BlockId(Index))] = {
          Test, &B.End, Defs.source(Test->arg(0)), W.H.none(), W.H.none()};
  std::vector<Case> Cases;
  for (auto &[Rank, Found] : ByRank)
    if (Found.Operand.Index < W.P[F].Params.size() &&
        !Defs.isAssigned(Found.Operand))
      Cases.push_back(Found);
  return Cases;
}

static Judgement ambiguity(FunctionId F, const Case &Later, const Case &Earlier,
                           ClassId Example, std::string Reason,
                           std::string Note) {
  return {.Function = F,
          .At = Later.Test,
          .Result = Verdict::Unsafe,
          .Why = Cause::AmbiguousCases,
          .Reason = std::move(Reason),
          .Counterexample =
              Witness{.Classes = {Example},
                      .Path = {{Earlier.Test->Loc, std::move(Note)}}},
          .Kind = Judgement::AmbiguousCase};
}

static std::optional<Judgement>
compareCases(World &W, FunctionId F, const Case &Earlier, const Case &Later) {
  Hierarchy &H = W.H;
  if (Earlier.Operand != Later.Operand || !Earlier.Taken || !Later.Offered)
    return std::nullopt;
  ClassSet Stolen = H.filter(Earlier.Taken, [&](ClassId C) {
    return H.derives(C, Later.target()) && !Later.Offered.contains(C);
  });
  if (Stolen.isEmpty())
    return std::nullopt;
  ClassId Example = *Stolen.begin();
  std::string First = inQuotes(W.P.name(Earlier.target()));
  std::string Second = inQuotes(W.P.name(Later.target()));
  if (H.derives(Later.target(), Earlier.target())) {
    if (!Later.Taken.isEmpty())
      return std::nullopt;
    return ambiguity(F, Later, Earlier, Example,
                     "the case for " + Second +
                         " is hidden by an earlier one for " + First,
                     "every " + Second + " is taken here");
  }
  if (H.derives(Earlier.target(), Later.target()) ||
      H.derives(Earlier.target(), Example))
    return std::nullopt;
  StringRef Both = W.P.name(Example);
  return ambiguity(F, Later, Earlier, Example,
                   inQuotes(Both) + " is both " +
                       withArticle(W.P.name(Earlier.target())) + " and " +
                       withArticle(W.P.name(Later.target())) +
                       ", so only the order of the cases decides",
                   withArticle(Both) + " is taken here");
}

std::vector<Judgement> findAmbiguousCases(World &W) {
  std::vector<Judgement> Result;
  for (FunctionId F : W.P.Functions.ids()) {
    if (count_if(W.U[F].Sites, [](const Instr *I) {
          return I->Op == Opcode::DynamicCast;
        }) < 2)
      continue;
    std::vector<Case> Cases = findCases(W, F);
    if (Cases.size() < 2)
      continue;
    Executor T(
        W, {.Root = F,
            .Steps = W.Options.Budget.Steps / 8,
            .Thorough = true,
            .KeepsToRoot = true,
            .WatchExit = [&](Executor &Run, State &S, const Exit &End) {
              auto Own = find_if(
                  Cases, [&](const Case &C) { return C.Branch == &End; });
              const Value *Operand = Own == Cases.end() || Run.context()
                                         ? nullptr
                                         : S.Registers.find(Own->Operand.Index);
              auto IsNull = [&](const Case &C) {
                return Run.Symbols
                    .simplify(S, S.Registers.find(C.Operand.Index)->truth())
                    .isNull();
              };
              if (!Operand || !Operand->isPointer() || any_of(Cases, IsNull))
                return;
              ClassSet Classes = S[Operand->Obj].Type.Classes;
              Own->Offered = W.H.join(Own->Offered, Classes);
              if (!Run.read(S, End.Value).isNull())
                Own->Taken = W.H.join(Own->Taken, Classes);
            }});
    for (size_t Later = 1; Later < Cases.size() && !T.GaveUp; ++Later)
      for (size_t Earlier = 0; Earlier != Later; ++Earlier)
        if (std::optional<Judgement> Found =
                compareCases(W, F, Cases[Earlier], Cases[Later])) {
          Result.push_back(std::move(*Found));
          break;
        }
  }
  return Result;
}

} // namespace fjcheck
