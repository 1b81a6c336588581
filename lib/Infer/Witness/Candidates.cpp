//===- Candidates.cpp - Where a fault could have a witness ----------------===//

#include "Infer/Witness/Candidates.h"
#include "llvm/ADT/SetVector.h"

using namespace llvm;

namespace fjcheck {

static bool mayFail(Hierarchy &H, ClassId C, const Site &Where) {
  return !H.derives(C, Where.To) || H.repeats(C, Where.From);
}

static std::vector<FunctionId> makersOfAnyWrong(World &W, const Site &Where) {
  std::vector<FunctionId> Makers;
  for (ClassId Held : Where.From ? ArrayRef(Where.From) : W.U.erasedClasses())
    for (ClassId C : W.H.descendants(Held))
      if (Where.From ? mayFail(W.H, C, Where) : Held != Where.To)
        append_range(Makers, W.U[C].Makers);
  return Makers;
}

ClassSet failingClasses(Facts &Known, Place Cast) {
  World &W = Known.W;
  const Site *Where = siteOf(W.P, Cast.Function, *Cast.At);
  auto Failures = Known.solution().Failures.find(Cast.At);
  if (!Where || Failures == Known.solution().Failures.end())
    return W.H.none();
  ClassSet Failing = W.H.none();
  for (const typing::Failure &Fails : Failures->second)
    Failing = W.H.join(Failing, Fails.Operand.Is.Ints == typing::NoInts
                                    ? Known.classesOf(Fails.Operand.Is.Targets)
                                    : ClassSet());
  if (!Failing) {
    std::vector<ClassId> Any;
    for (ClassId Held :
         Where->From ? ArrayRef(Where->From) : W.U.erasedClasses())
      append_range(Any, W.H.descendants(Held));
    sort(Any);
    Any.erase(llvm::unique(Any), Any.end());
    Failing = W.H.set(std::move(Any));
  }
  return W.H.filter(Failing, [&](ClassId C) {
    return !W.H.derives(C, Where->To) &&
           (Where->From ? W.H.derives(C, Where->From)
                        : !W.H.startsWith(C, Where->To));
  });
}

std::vector<FunctionId> makersOfWrongObjects(Facts &Known, Place Cast) {
  World &W = Known.W;
  std::vector<FunctionId> Makers;
  for (ClassId C : failingClasses(Known, Cast))
    append_range(Makers, W.U[C].Makers);
  // A right class may fail too, for its stage or by its address.
  if (Makers.empty())
    for (ClassId C : Known.arriving(*Cast.At))
      append_range(Makers, W.U[C].Makers);
  return Makers;
}

bool mayBeAccused(World &W, FunctionId F, const Instr &At) {
  const Site &Where = W.P[F].Sites[At.Ref];
  if (At.Op == Opcode::Fault || Where.Misaligned)
    return true;
  if (!Where.From)
    return !makersOfAnyWrong(W, Where).empty();
  return any_of(W.H.descendants(Where.From), [&](ClassId C) {
    return mayFail(W.H, C, Where) &&
           (W.isCreatable(C) || W.U[C].IsStage || !W.U[C].Makers.empty());
  });
}

bool mayHaveWitness(Facts &Known, Place Cast) {
  World &W = Known.W;
  const Site &Where = *siteOf(W.P, Cast.Function, *Cast.At);
  if (Cast.At->Op != Opcode::Cast || !Where.From || Where.Misaligned ||
      Known.solution().Operands.lookup(Cast.At).Guard)
    return true;
  return any_of(
      Known.solution().Failures.find(Cast.At)->second,
      [&](const typing::Failure &Fails) {
        ClassSet Wrong = Known.classesOf(Fails.Operand.Is.Targets);
        return Fails.Operand.Guard ||
               Fails.Operand.Stages != typing::NoTargets || !Wrong ||
               // The callers may have left it no right class.
               (Fails.At.At && Fails.At.At != Cast.At) ||
               any_of(Wrong, [&](ClassId C) { return !W.U[C].Makers.empty(); });
      });
}

std::vector<FunctionId> findLifetimeCandidates(World &W) {
  const Program &P = W.P;
  std::vector<bool> IsCastFrom(P.Classes.size());
  std::vector<FunctionId> Casting, Pure, Result;
  for (auto [F, Cast] : W.U.casts())
    if (const Site *Where = Cast->site() ? &P[F].Sites[Cast->Ref] : nullptr;
        Where && Where->What == Site::Kind::Downcast && Where->From) {
      Casting.push_back(F);
      if (!IsCastFrom[Where->From.Index])
        for (ClassId C : W.H.descendants(Where->From))
          IsCastFrom[C.Index] = true;
    }
  copy_if(P.Functions.ids(), std::back_inserter(Pure),
          [&](FunctionId F) { return P[F].Pure; });
  BitVector ReachesCast = W.Calls.reaching(Casting);
  BitVector ReachesPure = W.Calls.reaching(Pure);
  for (FunctionId F : P.Functions.ids()) {
    const Function &Fn = P[F];
    if ((Fn.What != Function::Kind::Constructor &&
         Fn.What != Function::Kind::Destructor) ||
        !Fn.Owner || W.U[F].Calls.empty())
      continue;
    if ((IsCastFrom[Fn.Owner.Index] && ReachesCast.test(F.Index)) ||
        (P[Fn.Owner].Abstract && ReachesPure.test(F.Index)))
      Result.push_back(F);
  }
  return Result;
}

/// Whether \p F cannot return without a call, within its cycle, that may go to
/// a function which \p Counts.
static bool mustRecur(World &W, FunctionId F,
                      function_ref<bool(FunctionId)> Counts) {
  unsigned Cycle = W.Calls.component(CallGraph::node(F));
  auto Recurs = [&](const Instr &I) {
    return isCall(I.Op) && !(I.Flags & Perhaps) &&
           W.Calls.component(W.Calls.node(I)) == Cycle &&
           any_of(W.Calls.targets(W.Calls.node(I)), Counts);
  };
  if (none_of(W.U[F].Calls, [&](const Instr *I) { return Recurs(*I); }))
    return false;
  SmallSetVector<BlockId, 8> Reached;
  Reached.insert(BlockId(0));
  for (size_t I = 0; I != Reached.size(); ++I)
    if (const Block &B = W.P[F].Blocks[Reached[I].Index];
        none_of(B.Instrs, Recurs)) {
      if (B.End.Targets.empty())
        return false;
      Reached.insert(B.End.Targets.begin(), B.End.Targets.end());
    }
  return true;
}

/// Virtual calls tie much of a program into one cycle, which nearly every call
/// then stays in. There a candidate must be on a cycle of candidates.
static void acquitInLargeCycles(World &W, std::vector<FunctionId> &Candidates) {
  constexpr unsigned FewCandidates = 8;
  DenseMap<unsigned, unsigned> ByCycle;
  auto CountIn = [&](FunctionId F) -> unsigned & {
    return ByCycle[W.Calls.component(CallGraph::node(F))];
  };
  for (FunctionId F : Candidates)
    ++CountIn(F);
  DenseSet<FunctionId> Left(Candidates.begin(), Candidates.end());
  for (std::vector<FunctionId> Work = Candidates; !Work.empty();) {
    FunctionId F = Work.back();
    Work.pop_back();
    auto IsPartner = [&](FunctionId G) {
      return Left.contains(G) && W.Calls.inOneCycle(F, G);
    };
    if (!Left.contains(F) || CountIn(F) <= FewCandidates)
      continue;
    std::vector<FunctionId> Callers = W.Calls.callers(F);
    if (any_of(Callers, IsPartner) && mustRecur(W, F, IsPartner))
      continue;
    Left.erase(F);
    append_range(Work, Callers);
    for (const Instr *Call : W.U[F].Calls)
      append_range(Work, W.Calls.targets(W.Calls.node(*Call)));
  }
  erase_if(Candidates, [&](FunctionId F) { return !Left.contains(F); });
}

std::vector<FunctionId> findRecursionCandidates(World &W) {
  std::vector<FunctionId> Result;
  // The destructors of any tree form a cycle, which ends with the tree.
  copy_if(W.P.Functions.ids(), std::back_inserter(Result), [&](FunctionId F) {
    return W.P[F].What != Function::Kind::Destructor &&
           !W.P[F].InSystemHeader &&
           mustRecur(W, F, [](FunctionId) { return true; });
  });
  acquitInLargeCycles(W, Result);
  return Result;
}

std::vector<FunctionId> findVarianceCandidates(World &W) {
  std::vector<FunctionId> Result;
  auto HasDerivedArray = [&](ClassId Base) {
    return any_of(W.H.descendants(Base),
                  [&](ClassId C) { return C != Base && W.U[C].InArray; });
  };
  copy_if(W.P.Functions.ids(), std::back_inserter(Result), [&](FunctionId F) {
    const FunctionUses &Use = W.U[F];
    return any_of(Use.StepsOver, HasDerivedArray) ||
           (W.U.namesDerivedMembers() &&
            (Use.Selects || any_of(Use.Calls, [](const Instr *I) {
               return I->Op == Opcode::Invoke;
             })));
  });
  return Result;
}

} // namespace fjcheck
