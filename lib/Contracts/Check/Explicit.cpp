//===- Explicit.cpp - Inference with signatures and contracts -------------===//

#include "Contracts/Check/Explicit.h"
#include "Contracts/Check/Reliance.h"
#include "Contracts/Check/Signatures.h"
#include "Contracts/Check/StandIns.h"
#include "Contracts/Check/Subclasses.h"
#include "Support/Wording.h"
#include "Types/Printer.h"
#include "llvm/ADT/Sequence.h"

using namespace llvm;

namespace fjcheck {

void ContractAnswer::note(Agreement Found, const Twine &Reason) {
  Result = std::max(Result, Found);
  if (std::string Text = Reason.str(); !is_contained(Reasons, Text))
    Reasons.push_back(std::move(Text));
}

namespace {

class ExplicitChecker {
public:
  ExplicitChecker(Program &P, ArrayRef<Contract> Contracts,
                  const InferOptions &Options)
      : P(P), Contracts(Contracts), Options(Options), Names(P) {}
  ExplicitInference run() &&;

private:
  void checkClasses(const Contract &Library, ContractAnswer &Answer);
  void addContract(size_t Index, std::vector<Claim> &All);
  std::optional<Claim> claimFor(FunctionId F, const Clause &Line,
                                unsigned Uses);
  void report(const Judgement &J, const Obligation &O);
  std::string complaint(const Judgement &J, const Obligation &O);
  TypeRef asWritten(const Claim &C, TypeRef Arrow);
  std::string trustedName(const Claims &Imposed, unsigned Group);

  Program &P;
  ArrayRef<Contract> Contracts;
  const InferOptions &Options;
  Scope Names;
  ExplicitInference Result;
  /// Each contract has two groups from here on: what it promises, and the rest.
  unsigned FirstContractGroup = 0;
  DenseSet<FunctionId> Called;
  /// The groups whose bodies keep them only among the classes and stores seen.
  DenseSet<unsigned> KeptIfClosed;
};

} // namespace

void ExplicitChecker::checkClasses(const Contract &Library,
                                   ContractAnswer &Answer) {
  if (none_of(Library.all(ContractEntry::Class), [](const ContractEntry &E) {
        return E.has(Clause::Reserves) || E.has(Clause::Sealed);
      }))
    return;
  TypedProgram Closed(P, {.Budget = Options.Budget}, /*Closed=*/true);
  Contract Own{.Entries = ClassDescriber(Closed, Names).take()};
  for (const ClassFault &Fault : checkSubclasses(Own, Library)) {
    Answer.note(Fault.Result, Fault.Message);
    if (Fault.Result == Agreement::Rejected)
      Result.Breaches.push_back(
          {Site::Kind::Contract,
           P[Names.findClass(Fault.Class)].Loc,
           Fault.Message,
           {{locationOf(P, Fault.Cast), "this cast needs it"}}});
  }
}

std::optional<Claim> ExplicitChecker::claimFor(FunctionId F, const Clause &Line,
                                               unsigned Uses) {
  TypeRef Arrow = typeOf(Names.Types, Line);
  SmallVector<unsigned> Params = writtenParameters(P[F]);
  if (conjuncts(Arrow).front()->params().size() != Params.size())
    return std::nullopt;
  std::optional<CallFilter> When;
  if (Line.When) {
    SmallVector<IntSet::Interval> Intervals(Line.When->Values.begin(),
                                            Line.When->Values.end());
    IntSet Listed = IntSet::of(Intervals);
    When = {Params[Line.When->Argument],
            Line.When->IsNegated ? ~Listed : Listed};
    if (P[F].Params[When->Parameter].Type.Kind != Sort::Int)
      return std::nullopt;
  }
  std::vector<Location> Others;
  for (const Position &Cast : Line.OtherCasts)
    Others.push_back(locationOf(P, Cast));
  return Claim{.Function = F,
               .Type = Arrow,
               .Uses = Uses,
               .Kind = Site::Kind::Contract,
               .Origin = locationOf(P, Line.Cast.File.empty() ? Line.Written
                                                              : Line.Cast),
               .When = std::move(When),
               .OtherOrigins = std::move(Others)};
}

void ExplicitChecker::addContract(size_t Index, std::vector<Claim> &All) {
  const Contract &Library = Contracts[Index];
  ContractAnswer &Answer = Result.Answers[Index];
  unsigned Promising = FirstContractGroup + 2 * Index;
  for (const ContractEntry &E : Library.Entries) {
    if (E.What < ContractEntry::Function)
      continue;
    for (FunctionId F : Names.findFunctions(E.Name)) {
      bool IsOurs = P[F].hasBody() && !P[F].Implicit;
      std::optional<Claim> Provided;
      for (const Clause &Line : E.Clauses) {
        auto Make = [&](unsigned Uses, unsigned Group) {
          std::optional<Claim> New = claimFor(F, Line, Uses);
          if (New)
            New->Group = Group;
          else
            Answer.note(Agreement::Residual,
                        "'" + E.Name +
                            "' has other parameters in the contract");
          return New;
        };
        if (Line.What == Clause::Residual && Called.contains(F)) {
          Answer.note(Agreement::Residual,
                      "'" + E.Name +
                          "' reaches a cast that no clause covers: " +
                          typeOf(Names.Types, Line)->name());
        } else if (Line.What == Clause::Requires && !IsOurs) {
          if (std::optional<Claim> New =
                  Make(Claim::ChecksCalls, Promising + 1))
            All.push_back(*New);
        } else if (Line.What == Clause::Provides && !P[F].hasBody() &&
                   !P[F].Pure) {
          std::optional<Claim> New = Make(Claim::Promises, Promising);
          if (New && Provided)
            New->Type = Names.Types.meet({New->Type, Provided->Type});
          Provided = New ? New : Provided;
        } else if (Line.What == Clause::Needs || Line.What == Clause::Passes) {
          if (std::optional<Claim> New =
                  Make(Claim::ChecksBody | Claim::Accuses, Promising + 1))
            addWithOverriders(All, Names, *New);
        }
      }
      if (Provided)
        All.push_back(*Provided);
    }
  }
}

/// Without the receiver, unless it says something of that.
TypeRef ExplicitChecker::asWritten(const Claim &C, TypeRef Arrow) {
  if (!P[C.Function].hasThis() || !Arrow->params().front()->is(TypeKind::Omega))
    return Arrow;
  return Names.Types.arrow(Arrow->params().drop_front(), Arrow->result());
}

std::string ExplicitChecker::complaint(const Judgement &J,
                                       const Obligation &O) {
  const Claim &C = *O.Of;
  std::string Subject =
      "'" + (C.Field ? P.name(C.Field).str() : P.qualifiedName(C.Function)) +
      "'";
  std::string Source =
      C.Kind == Site::Kind::Contract ? "contract" : "signature";
  std::string Found =
      J.Counterexample && !J.Counterexample->Classes.empty()
          ? withArticle(P.name(J.Counterexample->Classes.front()))
          : "another value";
  std::string Wanted = "'" + toString(O.Wanted) + "'";
  switch (O.What) {
  case Obligation::Argument:
    return Subject + " gets " + Found + " where its " + Source + " requires " +
           Wanted;
  case Obligation::Call:
    return "no conjunct of the " + Source + " of " + Subject +
           " accepts this call, which passes " + Found;
  case Obligation::Store:
    return Found + " is stored in " + Subject + ", whose signature requires " +
           Wanted;
  default:
    if (C.Kind == Site::Kind::Contract)
      return Subject + " returns " + Found + " where the contract needs " +
             Wanted;
    return Subject + " does not meet the conjunct '" +
           toString(asWritten(C, O.Conjunct)) +
           "' of its signature: it returns " + Found;
  }
}

void ExplicitChecker::report(const Judgement &J, const Obligation &O) {
  const Claim &C = *O.Of;
  if (O.What == Obligation::Result && J.Result == Verdict::Required)
    KeptIfClosed.insert(C.Group);
  if (C.Kind == Site::Kind::Contract && !isProved(J)) {
    bool IsBroken = J.Result == Verdict::Unsafe;
    Result.Answers[(C.Group - FirstContractGroup) / 2].note(
        IsBroken ? Agreement::Rejected : Agreement::Residual,
        IsBroken ? complaint(J, O)
                 : "'" + toString(O.Wanted) + "' is not proved for '" +
                       P.qualifiedName(C.Function) + "': " + J.Reason);
  }
  if (J.Result != Verdict::Unsafe)
    return;
  Breach New{C.Kind, J.At->Loc, complaint(J, O), J.Counterexample->Path};
  if (C.Kind == Site::Kind::Signature)
    New.Notes.push_back({C.Origin, C.IsInherited
                                       ? "the signature is inherited from here"
                                       : "the signature is here"});
  else
    for (Location Cast :
         concat<const Location>(ArrayRef(C.Origin), C.OtherOrigins))
      New.Notes.push_back({Cast, C.OtherOrigins.empty()
                                     ? "this cast needs it"
                                     : "one conjunct is there for this cast"});
  if (none_of(Result.Breaches, [&](const Breach &Old) {
        return Old.Loc == New.Loc && Old.Message == New.Message;
      }))
    Result.Breaches.push_back(std::move(New));
}

/// Empty if all the code that could break the group's promise was checked.
std::string ExplicitChecker::trustedName(const Claims &Imposed,
                                         unsigned Group) {
  if (Group >= FirstContractGroup)
    return "the contract '" + Contracts[(Group - FirstContractGroup) / 2].Path +
           "'";
  for (const Claim &C : Imposed.all()) {
    if (C.Group != Group)
      continue;
    // A store of raw bytes is not checked.
    if (C.Field)
      return "the signature of '" + P.name(C.Field).str() + "'";
    if (C.Function &&
        ((!P[C.Function].hasBody() && !P[C.Function].Pure) ||
         KeptIfClosed.contains(Group) ||
         (!Options.WholeProgram && !Names.selectorsOf(C.Function).empty())))
      return "the signature of '" + P.qualifiedName(C.Function) + "'";
  }
  return {};
}

ExplicitInference ExplicitChecker::run() && {
  for (const Function &F : P.Functions)
    for (const Block &B : F.Blocks)
      for (const Instr &I : B.Instrs)
        if (refKind(I.Op) == RefKind::Function)
          Called.insert(I.function());
        else if (refKind(I.Op) == RefKind::Selector)
          for (FunctionId Target : Names.H.implementations(I.selector()))
            Called.insert(Target);
  for (const Contract &Library : Contracts)
    importBodies(P, Names, Library);

  std::vector<Claim> All = gatherSignatures(
      P, Names, Contracts, Options.WholeProgram, Result.Breaches);
  FirstContractGroup = firstFreeGroup(All);
  for (auto [Index, Library] : enumerate(Contracts)) {
    checkClasses(Library, Result.Answers.emplace_back(Library.Path));
    addContract(Index, All);
  }

  Claims Imposed(P, Names, std::move(All), Options);
  Inference Found = Imposed.settle(Options);
  Result.Rejection = std::move(Found.Rejection);
  Result.Costs = std::move(Found.Costs);
  for (Judgement &J : Found.Judgements)
    if (const Obligation *O = Imposed.obligationOf(J))
      report(J, *O);
    else
      Result.Judgements.push_back(std::move(J));
  nameTrusted(Imposed, Result.Judgements, Options,
              [&](unsigned Group) { return trustedName(Imposed, Group); });
  blameLapses(P, Imposed, Result.Judgements, Options);
  // A file of signatures alone asks no question.
  for (size_t Index : reverse(seq(Contracts.size())))
    if (all_of(Contracts[Index].Entries,
               [](const ContractEntry &E) { return E.has(Clause::Signature); }))
      Result.Answers.erase(Result.Answers.begin() + Index);
  return std::move(Result);
}

ExplicitInference inferExplicit(Program &P, ArrayRef<Contract> Contracts,
                                const InferOptions &Options) {
  auto IsSigned = [](const auto &E) { return bool(E.Declared.Text); };
  if (Contracts.empty() && none_of(P.Functions, IsSigned) &&
      none_of(P.Fields, IsSigned))
    return {infer(P, Options)};
  for (const Contract &Library : Contracts)
    importClasses(P, Library);
  // A signature is relied on only once it is proved.
  InferOptions Proving = Options;
  Proving.OnlyFaults = false;
  return ExplicitChecker(P, Contracts, Proving).run();
}

} // namespace fjcheck
