//===- Export.cpp - Infers a contract -------------------------------------===//

#include "Contracts/Export/Export.h"
#include "Contracts/Check/Signatures.h"
#include "Contracts/Export/Conditions.h"
#include "Contracts/Export/Demands.h"
#include "Contracts/Export/Guesses.h"
#include "Types/Printer.h"
#include "llvm/ADT/MapVector.h"
#include "llvm/ADT/SetVector.h"

using namespace llvm;

namespace fjcheck {
namespace {

/// A copy of the program, judged with some claims.
struct Trial {
  Trial(Program Copy, Scope &Names, std::vector<Claim> All,
        const Budgets &Budget)
      : P(std::move(Copy)), Imposed(P, Names, std::move(All)),
        Found(Imposed.settle({.Budget = Budget})) {}

  const Site &site(const Judgement &J) const {
    return P[J.Function].Sites[J.At->Ref];
  }
  bool isUsersCast(const Judgement &J) const {
    return J.At->Op == Opcode::Cast && !Imposed.obligationOf(J) &&
           !P[J.Function].InSystemHeader;
  }
  /// The groups with an obligation that is not proved in an open world.
  DenseSet<unsigned> doubtedGroups() const {
    DenseSet<unsigned> Groups;
    for (const Judgement &J : Found.Judgements)
      if (const Obligation *O = Imposed.obligationOf(J);
          O && J.Result != Verdict::Safe)
        Groups.insert(O->Of->Group);
    return Groups;
  }

  Program P;
  Claims Imposed;
  Inference Found;
};

class Exporter {
public:
  Exporter(const Program &P, const Budgets &Budget)
      : P(P), Budget(Budget), Names(P), Facts(P, Budget),
        Classes(Facts, Names) {}
  Contract run() &&;

private:
  bool isExported(FunctionId F) const;
  ContractEntry &entry(FunctionId F, ContractEntry::Kind What);
  void add(ContractEntry &To, Clause::Kind What, TypeRef T, Location Cast = {});

  void describeFunctions();
  void findImports();
  void inferResults();
  void inferArguments();
  bool require(const Requirement &R, const Judgement &For, Location Cast);
  bool learnFrom(const Trial &Last);
  std::unique_ptr<Trial> tryRequirements(Program Copy);
  void inferRequirements();
  void protect(const Trial &Last);
  void markResidual(FunctionId Holder, Location Cast, StringRef Reason);

  const Program &P;
  const Budgets &Budget;
  Scope Names;
  ClosedFacts Facts;
  ClassDescriber Classes;
  std::map<std::pair<ContractEntry::Kind, std::string>, ContractEntry> Entries;
  /// The functions that are called and not defined, and the virtual ones sent.
  MapVector<FunctionId, ContractEntry::Kind> Imports;
  /// What is asked of each function's arguments, and of its result.
  std::map<std::pair<FunctionId, bool>, Demands> Asked;
  DenseSet<FunctionId> ResidualHolders;
};

} // namespace

/// A client has its own copy of an inline function, but not every subclass.
bool Exporter::isExported(FunctionId Id) const {
  const Function &F = P[Id];
  return (F.hasBody() || F.Pure) && !F.InSystemHeader && !F.Implicit &&
         F.What < Function::Kind::Main &&
         (F.Link > Linkage::Inline || !Names.selectorsOf(Id).empty());
}

ContractEntry &Exporter::entry(FunctionId F, ContractEntry::Kind What) {
  std::string Name = Names.spelling(F);
  return Entries.try_emplace({What, Name}, What, Name).first->second;
}

void Exporter::add(ContractEntry &To, Clause::Kind What, TypeRef T,
                   Location Cast) {
  std::string Text = T ? toString(T) : "";
  if (T && none_of(To.all(What),
                   [&](const Clause &Old) { return Old.Text == Text; }))
    To.Clauses.push_back({What, Text, positionOf(P, Cast)});
}

void Exporter::describeFunctions() {
  for (FunctionId F : P.Functions.ids()) {
    if (!isExported(F))
      continue;
    ContractEntry &E = entry(F, ContractEntry::Function);
    for (SelectorId S : Names.selectorsOf(F))
      if (FunctionId Root = Names.rootOf(S); Root && Root != F)
        add(E, Clause::Overrides, Names.Types.text(Names.spelling(Root)));
    add(E, Clause::Provides,
        P[F].Pure && !P[F].hasBody() ? arrowFor(Names, F, Names.Types.never())
                                     : constantOf(Names, F));
    if (P[F].What == Function::Kind::Constructor)
      add(E, Clause::Initializes, initializedBy(Names, Facts, F));
  }
}

/// An inline function that nothing uses needs nothing.
void Exporter::findImports() {
  BitVector Live;
  for (FunctionId F : P.Functions.ids())
    if (P[F].hasBody() &&
        (P[F].Link > Linkage::Inline || P[F].What >= Function::Kind::Main ||
         !Names.selectorsOf(F).empty()))
      Facts.W.Calls.markReachable(CallGraph::node(F), Live);
  for (FunctionId F : P.Functions.ids()) {
    if (Live.empty() || !Live.test(F.Index))
      continue;
    for (const Block &B : P[F].Blocks)
      for (const Instr &I : B.Instrs)
        if (refKind(I.Op) == RefKind::Function && !P[I.function()].hasBody())
          Imports[I.function()] = ContractEntry::Uses;
        else if (FunctionId Root = I.Op == Opcode::Send
                                       ? Names.rootOf(I.selector())
                                       : FunctionId())
          Imports.insert({Root, ContractEntry::Sends});
  }
  Imports.remove_if([&](auto &Import) {
    const Function &F = P[Import.first];
    return F.InSystemHeader || F.Implicit || F.Link == Linkage::Internal;
  });
  for (auto [F, What] : Imports)
    entry(F, What);
}

void Exporter::inferResults() {
  Typings Engine(P, {.Budget = Budget}, Names.Types);
  std::vector<Claim> All;
  // The guesses for one kind of call share a number.
  std::vector<unsigned> Kinds;
  for (FunctionId F : P.Functions.ids())
    if (isExported(F) && P[F].hasBody())
      for (ArrayRef<TypeRef> Guesses : guessResults(Names, Engine, F))
        for (unsigned Kind = All.size(); TypeRef Arrow : Guesses) {
          All.push_back({F,
                         {},
                         Arrow,
                         Claim::ChecksBody,
                         Site::Kind::Contract,
                         {},
                         static_cast<unsigned>(All.size())});
          Kinds.push_back(Kind);
        }
  if (All.empty())
    return;
  DenseSet<unsigned> Doubted = Trial(P, Names, All, Budget).doubtedGroups(),
                     Done;
  for (const Claim &C : All)
    if (!Doubted.contains(C.Group) && Done.insert(Kinds[C.Group]).second)
      add(entry(C.Function, ContractEntry::Function), Clause::Provides, C.Type,
          P[C.Function].Loc);
}

/// One trial shows which classes reach each argument, since it refuses them
/// all, and a second proves that no others do.
void Exporter::inferArguments() {
  constexpr size_t FewClasses = 4;
  TypeContext &Types = Names.Types;
  std::vector<Claim> All;
  std::vector<unsigned> Positions;
  for (FunctionId F : make_first_range(Imports))
    for (unsigned I : writtenParameters(P[F]))
      if (ClassId C = P[F].Params[I].Type.Class;
          C && Names.H.descendants(C).size() > 1) {
        All.push_back({F,
                       {},
                       arrowFor(Names, F, Types.omega(), I, Types.null()),
                       Claim::ChecksCalls,
                       Site::Kind::Contract,
                       {},
                       static_cast<unsigned>(All.size())});
        Positions.push_back(I);
      }
  if (All.empty())
    return;
  std::vector<SmallVector<TypeRef>> Seen(All.size());
  Trial Probe(P, Names, All, Budget);
  for (const Judgement &J : Probe.Found.Judgements)
    if (const Obligation *O = Probe.Imposed.obligationOf(J))
      for (ClassId C : J.Admitted)
        Seen[O->Of->Group].push_back(Types.exactly(Names.spelling(C)));
  for (Claim &C : All) {
    TypeRef Classes = Types.join(Seen[C.Group]);
    bool IsFew =
        !Seen[C.Group].empty() && disjuncts(Classes).size() <= FewClasses;
    C.Type = IsFew ? arrowFor(Names, C.Function, Types.omega(),
                              Positions[C.Group], Classes)
                   : nullptr;
  }
  erase_if(All, [](const Claim &C) { return !C.Type; });
  DenseSet<unsigned> Doubted = Trial(P, Names, All, Budget).doubtedGroups();
  for (const Claim &C : All)
    if (!Doubted.contains(C.Group))
      add(entry(C.Function, Imports[C.Function]), Clause::Passes, C.Type);
}

/// Returns whether it is news.
bool Exporter::require(const Requirement &R, const Judgement &For,
                       Location Cast) {
  std::vector<IntSet> Values(R.Parameter ? P[R.Function].Params.size() : 0,
                             IntSet::all());
  if (For.Function.Index < P.Functions.size()) {
    CastConditions Conditions(P, Facts.W.Calls, For.Function, For.At->site());
    for (auto [Parameter, Leading] : enumerate(Values))
      Leading = Conditions.valuesOf(R.Function, Parameter);
  }
  return Asked[{R.Function, !R.Parameter}].add(arrowFor(Names, R), Cast,
                                               Values);
}

bool Exporter::learnFrom(const Trial &Last) {
  bool Learnt = false;
  for (const Judgement &J : Last.Found.Judgements) {
    if (!Last.isUsersCast(J) || J.Result == Verdict::Safe)
      continue;
    std::vector<Requirement> All = J.Requires;
    if (auto Guess = guessFromCast(Names, Last.P[J.Function], *J.At);
        Guess && !J.Guard)
      All.push_back(*Guess);
    for (Requirement &R : All) {
      R.Function = Last.Imposed.subjectOf(R.Function);
      if (R.Function.Index < P.Functions.size() && canBeMet(Names, R))
        Learnt |= require(R, J, Last.site(J).Loc);
    }
  }
  return Learnt;
}

std::unique_ptr<Trial> Exporter::tryRequirements(Program Copy) {
  std::vector<Breach> Ignored;
  std::vector<Claim> All = gatherSignatures(Copy, Names, {}, false, Ignored);
  unsigned Group = firstFreeGroup(All);
  for (const auto &[Subject, Wanted] : Asked)
    for (const Demands::Demand &D : Wanted.byKindOfCall(Names)) {
      auto [F, OfResult] = Subject;
      Claim New{.Function = F,
                .Type = D.Arrow,
                .Uses = OfResult ? unsigned{Claim::Promises | Claim::ChecksBody}
                                 : unsigned{Claim::Guards},
                .Kind = Site::Kind::Contract,
                .Group = Group++,
                .When = D.When};
      if (OfResult)
        addWithOverriders(All, Names, New);
      else
        All.push_back(New);
    }
  return std::make_unique<Trial>(std::move(Copy), Names, std::move(All),
                                 Budget);
}

void Exporter::markResidual(FunctionId Holder, Location Cast,
                            StringRef Reason) {
  if (Holder.Index >= P.Functions.size() ||
      !ResidualHolders.insert(Holder).second)
    return;
  BitVector Reaching = Facts.W.Calls.reaching(Holder);
  auto Mark = [&](FunctionId F) {
    if (!F || !isExported(F))
      return;
    if (ContractEntry &E = entry(F, ContractEntry::Function);
        !E.has(Clause::Residual))
      add(E, Clause::Residual, Names.Types.text(Reason), Cast);
  };
  for (FunctionId F : P.Functions.ids())
    if (Reaching.test(F.Index)) {
      Mark(F);
      for (SelectorId S : Names.selectorsOf(F))
        Mark(Names.rootOf(S));
    }
}

void Exporter::protect(const Trial &Last) {
  SmallVector<const Judgement *> Closed;
  SetVector<ClassId> Bases;
  for (const Judgement &J : Last.Found.Judgements)
    if (Last.isUsersCast(J) && J.Result != Verdict::Safe && isProved(J)) {
      Closed.push_back(&J);
      if (ClassId From = Last.site(J).From; From && J.Guard)
        Bases.insert(From);
    }
  DenseSet<std::pair<FunctionId, uint32_t>> Robust;
  if (!Bases.empty()) {
    Program Copy = P;
    Classes.addStrangers(Copy, Bases.getArrayRef());
    std::unique_ptr<Trial> Wider = tryRequirements(std::move(Copy));
    for (const Judgement &J : Wider->Found.Judgements)
      if (isProved(J))
        Robust.insert({J.Function, J.At->Ref});
  }
  for (const Judgement *J : Closed)
    Classes.protect(Last.site(*J), *J,
                    Robust.contains({J->Function, J->At->Ref}));
}

/// A requirement on one function may raise another on its callers. The last
/// trial shows what they all prove; the other casts are residual.
void Exporter::inferRequirements() {
  constexpr unsigned MaxRounds = 5;
  for (FunctionId F : P.Functions.ids())
    if (isExported(F))
      for (auto [Arrow, Loc] : guessCallbacks(Names, F))
        Asked[{F, false}].add(Arrow, Loc,
                              std::vector(P[F].Params.size(), IntSet::all()));
  std::unique_ptr<Trial> Last = tryRequirements(P);
  for (unsigned Round = 1; Round != MaxRounds && learnFrom(*Last); ++Round)
    Last = tryRequirements(P);

  DenseSet<FunctionId> Unkept;
  for (const Judgement &J : Last->Found.Judgements) {
    const Obligation *O = Last->Imposed.obligationOf(J);
    if (isProved(J) || (O && O->Of->Kind != Site::Kind::Contract))
      continue;
    if (Last->isUsersCast(J))
      markResidual(J.Function, Last->site(J).Loc, J.Reason);
    else if (O && O->Of->Uses & Claim::Guards)
      markResidual(O->Of->Function, P[O->Of->Function].Loc,
                   "a callback may get other arguments");
    else if (O)
      for (SelectorId S : Names.selectorsOf(O->Of->Function))
        Unkept.insert(Names.rootOf(S));
  }
  protect(*Last);

  for (const auto &[Subject, Wanted] : Asked)
    for (const auto &[Arrow, When, Cast] : Wanted.separately(Names)) {
      auto [F, OfResult] = Subject;
      if (OfResult && !Unkept.contains(F))
        add(entry(F, Names.selectorsOf(F).empty() ? ContractEntry::Uses
                                                  : ContractEntry::Sends),
            Clause::Needs, Arrow, Cast);
      if (OfResult || !isExported(F))
        continue;
      ContractEntry &Own = entry(F, ContractEntry::Function);
      Own.Clauses.push_back(
          {Clause::Requires, toString(Arrow), positionOf(P, Cast)});
      if (When)
        Own.Clauses.back().When = conditionFor(P[F], *When);
      for (SelectorId S : Names.selectorsOf(F))
        if (FunctionId Root = Names.rootOf(S);
            Root && Root != F && isExported(Root))
          add(entry(Root, ContractEntry::Function), Clause::Residual,
              Names.Types.text(
                  "an overrider, which a client may not see, requires more"),
              Cast);
    }
}

Contract Exporter::run() && {
  describeFunctions();
  findImports();
  inferResults();
  inferArguments();
  inferRequirements();
  Contract Result{.Entries = std::move(Classes).take()};
  for (ContractEntry &E : make_second_range(Entries))
    Result.Entries.push_back(std::move(E));
  return Result;
}

Contract inferContract(const Program &P, const Budgets &Budget) {
  return Exporter(P, Budget).run();
}

} // namespace fjcheck
