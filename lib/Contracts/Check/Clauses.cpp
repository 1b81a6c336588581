//===- Clauses.cpp - The claims that contracts make -----------------------===//

#include "Contracts/Check/Clauses.h"
#include "llvm/ADT/DenseSet.h"

using namespace llvm;

namespace fjcheck {

static DenseSet<FunctionId> calledFunctions(const Scope &Names) {
  DenseSet<FunctionId> Called;
  for (const Function &F : Names.P.Functions)
    for (const Block &B : F.Blocks)
      for (const Instr &I : B.Instrs)
        for (FunctionId Target : Names.functionsNamedBy(I))
          Called.insert(Target);
  return Called;
}

/// The uses of the claim that \p Line makes on \p F, if it makes one.
static unsigned usesOf(const Clause &Line, const Function &F) {
  switch (Line.What) {
  case Clause::Requires:
    return F.hasBody() && !F.Implicit ? 0 : Claim::ChecksCalls;
  case Clause::Provides:
    return F.hasBody() || F.Pure ? 0 : Claim::Promises;
  case Clause::Needs:
  case Clause::Passes:
    return Claim::ChecksBody | Claim::Accuses;
  default:
    return 0;
  }
}

/// None if \p Line does not fit the parameters of \p F.
static std::optional<Claim> claimFor(Program &P, Scope &Names, FunctionId F,
                                     const Clause &Line) {
  Claim New{.Function = F,
            .Type = typeOf(Names.Types, Line),
            .Uses = usesOf(Line, P[F]),
            .Kind = Site::Kind::Contract,
            .Origin = locationOf(P, Line.Cast.File.empty() ? Line.Written
                                                           : Line.Cast)};
  SmallVector<unsigned> Params = writtenParameters(P[F]);
  if (conjuncts(New.Type).front()->params().size() != Params.size())
    return std::nullopt;
  if (Line.When) {
    SmallVector<IntSet::Interval> Intervals(Line.When->Values.begin(),
                                            Line.When->Values.end());
    IntSet Listed = IntSet::of(Intervals);
    New.When = {Params[Line.When->Argument],
                Line.When->IsNegated ? ~Listed : Listed};
    if (P[F].Params[New.When->Parameter].Type.Kind != Sort::Int)
      return std::nullopt;
  }
  for (const Position &Cast : Line.OtherCasts)
    New.OtherOrigins.push_back(locationOf(P, Cast));
  return New;
}

static void addEntryClaims(Program &P, Scope &Names, const ContractEntry &E,
                           FunctionId F, std::vector<Claim> &All,
                           ContractAnswer &Answer) {
  std::optional<Claim> Provided;
  for (const Clause &Line : E.Clauses) {
    if (!usesOf(Line, P[F]))
      continue;
    std::optional<Claim> New = claimFor(P, Names, F, Line);
    if (!New) {
      Answer.note(Agreement::Residual,
                  "'" + E.Name + "' has other parameters in the contract");
    } else if (Line.What == Clause::Requires) {
      All.push_back(*New);
    } else if (Line.What == Clause::Provides) {
      if (Provided)
        New->Type = Names.Types.meet({New->Type, Provided->Type});
      Provided = New;
    } else {
      addWithOverriders(All, Names, *New);
    }
  }
  if (Provided)
    All.push_back(*Provided);
}

void gatherClauses(Program &P, Scope &Names, const Contract &Library,
                   unsigned Group, std::vector<Claim> &All,
                   ContractAnswer &Answer) {
  DenseSet<FunctionId> Called = calledFunctions(Names);
  size_t First = All.size();
  for (const ContractEntry &E : Library.Entries) {
    if (E.What < ContractEntry::Function)
      continue;
    for (FunctionId F : Names.findFunctions(E.Name)) {
      for (const Clause &Line : E.all(Clause::Residual))
        if (Called.contains(F))
          Answer.noteResidual(E.Name, typeOf(Names.Types, Line)->name());
      addEntryClaims(P, Names, E, F, All, Answer);
    }
  }
  for (Claim &C : drop_begin(All, First))
    C.Group = Group;
}

} // namespace fjcheck
