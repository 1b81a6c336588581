//===- Export.cpp - Reads a contract from the typings ---------------------===//
//
// What is given, as by `provides`, comes from the typings of an open world, and
// so holds whatever clients do. What is required comes from the hazards of the
// closed world. Where the open world has more, the classes are protected.
//
//===----------------------------------------------------------------------===//

#include "Contracts/Export/Export.h"
#include "Contracts/Check/Signatures.h"
#include "Contracts/Check/StandIns.h"
#include "Contracts/Check/Subclasses.h"
#include "Contracts/Export/Arguments.h"
#include "Contracts/Export/Assumptions.h"
#include "Contracts/Export/Provisions.h"
#include "Contracts/Export/Requirements.h"
#include "Types/Printer.h"
#include "Verify/Verify.h"
#include "llvm/ADT/MapVector.h"
#include "llvm/ADT/SetVector.h"

using namespace llvm;

namespace fjcheck {

using typing::Failure;
using typing::Hazard;

namespace {

/// A copy of the program, judged with its signatures and some assumptions.
struct JudgedProgram {
  JudgedProgram(Scope &Names, ArrayRef<Assumption> Assumed,
                const InferOptions &Options)
      : P(Names.P), Imposed(P, Names, prepare(Names, Assumed), Options),
        Found(Imposed.settle(Options)) {}

  std::vector<Claim> prepare(Scope &Names, ArrayRef<Assumption> Assumed) {
    addUnseenWriter(P);
    std::vector<Breach> Ignored;
    std::vector<Claim> All =
        gatherSignatures(P, Names, {}, /*IsWholeProgram=*/false, Ignored);
    addClaims(Names, Assumed, All);
    return All;
  }
  const Site &site(const Judgement &J) const {
    return P[J.Function].Sites[J.At->Ref];
  }
  /// The user's casts that depend on other code, or are not proved at all.
  auto doubted() const {
    return make_filter_range(Found.Judgements, [this](const Judgement &J) {
      return J.At->Op == Opcode::Cast && J.Result != Verdict::Safe &&
             !Imposed.obligationOf(J) && !P[J.Function].InSystemHeader;
    });
  }

  Program P;
  Claims Imposed;
  Inference Found;
};

/// For each site, by its function and its number, the places at which it fails.
using FailureCounts = DenseMap<std::pair<FunctionId, uint32_t>, size_t>;

class Exporter {
public:
  Exporter(const Program &P, const InferOptions &Options)
      : P(P), Options(Options), Names(P), Closed(P, Options, /*Closed=*/true),
        Classes(Closed, Names) {}
  Expected<Contract> run() &&;

private:
  bool isExported(FunctionId F) const;
  bool isCalledIndirectly(FunctionId F) const {
    return Closed.U[F].AddressTaken || Closed.W.isCallback(F);
  }
  ContractEntry &entry(FunctionId F, ContractEntry::Kind What);
  void add(ContractEntry &To, Clause::Kind What, TypeRef T, Location Cast = {});
  void addRequirement(FunctionId F, Clause Line);
  void check(TypedProgram &Typed);

  void findImports();
  void describeFunctions();
  void judge();
  void describeAssumptions();
  void describeRequirements();
  void gatherRequirements(TypedProgram &Typed);
  bool isRuledOut(TypedProgram &Typed, const Failure &Fails) const;
  void protectClasses();
  void protectFactories();
  FailureCounts failuresWithStrangers(ArrayRef<ClassId> Bases);
  void markResidual(FunctionId F, Location Cast, StringRef Reason);
  void markCallers(FunctionId Holder, Location Cast, StringRef Reason);

  const Program &P;
  const InferOptions &Options;
  Scope Names;
  TypedProgram Closed;
  ClassDescriber Classes;
  std::map<std::pair<ContractEntry::Kind, std::string>, ContractEntry> Entries;
  /// The functions that are called and not defined, and the virtual ones sent.
  MapVector<FunctionId, ContractEntry::Kind> Imports;
  std::vector<Assumption> Assumed;
  std::unique_ptr<JudgedProgram> Judged;
  std::map<FunctionId, Requirements> Required;
  DenseSet<FunctionId> ResidualHolders;
  /// The casts that rest on the classes seen, and the places at which each
  /// fails even so.
  MapVector<const Judgement *, size_t> Protected;
  /// Why the checker rejects some typings, if it does.
  std::string Rejection;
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

void Exporter::addRequirement(FunctionId F, Clause Line) {
  for (SelectorId S : Names.selectorsOf(F))
    if (FunctionId Root = Names.rootOf(S);
        Root && Root != F && isExported(Root))
      if (ContractEntry &E = entry(Root, ContractEntry::Function);
          !E.has(Clause::Residual))
        E.Clauses.push_back(
            {Clause::Residual,
             toString(Names.Types.text(
                 "an overrider, which a client may not see, requires more")),
             Line.Cast});
  entry(F, ContractEntry::Function).Clauses.push_back(std::move(Line));
}

void Exporter::check(TypedProgram &Typed) {
  if (Options.verifies() && Rejection.empty())
    Rejection = toString(verifyTypings(Typed.solution().All));
}

/// An inline function that nothing uses needs nothing.
void Exporter::findImports() {
  BitVector Live;
  for (FunctionId F : P.Functions.ids())
    if (P[F].hasBody() &&
        (P[F].Link > Linkage::Inline || P[F].What >= Function::Kind::Main ||
         !Names.selectorsOf(F).empty()))
      Closed.W.Calls.markReachable(CallGraph::node(F), Live);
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

void Exporter::describeFunctions() {
  Program Copy = P;
  ArgumentProbes Probes(Copy, Names, to_vector(make_first_range(Imports)));
  TypedProgram Open(Copy, Options, /*Closed=*/false);
  check(Open);
  for (auto [F, What] : Imports)
    add(entry(F, What), Clause::Passes, Probes.passedTo(F, Open));
  for (FunctionId F : P.Functions.ids()) {
    if (!isExported(F))
      continue;
    ContractEntry &E = entry(F, ContractEntry::Function);
    for (SelectorId S : Names.selectorsOf(F))
      if (FunctionId Root = Names.rootOf(S); Root && Root != F)
        add(E, Clause::Overrides, Names.Types.text(Names.spelling(Root)));
    if (!P[F].hasBody())
      add(E, Clause::Provides, arrowFor(Names, F, Names.Types.never()));
    for (TypeRef Arrow : providedBy(Names, Open, F))
      add(E, Clause::Provides, Arrow, P[F].Loc);
    if (P[F].What == Function::Kind::Constructor)
      add(E, Clause::Initializes, initializedBy(Names, Open, F));
  }
}

/// Judges the program, and once more if its casts ask anything of results.
void Exporter::judge() {
  for (FunctionId F : P.Functions.ids())
    if (isExported(F))
      append_range(Assumed, assumeOfCallbacks(Names, F));
  reconcile(Names, Assumed);
  Judged = std::make_unique<JudgedProgram>(Names, Assumed, Options);
  size_t OfCallbacks = Assumed.size();
  for (const Judgement &J : Judged->doubted())
    append_range(Assumed, assumeOfResults(Names, Judged->P[J.Function], J));
  reconcile(Names, Assumed);
  if (Assumed.size() != OfCallbacks)
    Judged = std::make_unique<JudgedProgram>(Names, Assumed, Options);
  if (Rejection.empty())
    Rejection = Judged->Found.Rejection;
}

void Exporter::describeAssumptions() {
  // The virtual functions that one of our own overriders may not keep to.
  DenseSet<FunctionId> Unkept;
  for (const Judgement &J : Judged->Found.Judgements) {
    const Obligation *O = Judged->Imposed.obligationOf(J);
    if (!O || O->Of->Kind != Site::Kind::Contract || isProved(J))
      continue;
    FunctionId F = O->Of->Function;
    if (O->Of->Uses & Claim::Guards)
      markCallers(F, P[F].Loc, "a callback may get other arguments");
    else
      for (SelectorId S : Names.selectorsOf(F))
        Unkept.insert(Names.rootOf(S));
  }
  for (const auto &[F, Arrow, IsOfCallback, Cast] : Assumed)
    if (IsOfCallback)
      addRequirement(F,
                     {Clause::Requires, toString(Arrow), positionOf(P, Cast)});
    else if (!Unkept.contains(F))
      add(entry(F, Names.selectorsOf(F).empty() ? ContractEntry::Uses
                                                : ContractEntry::Sends),
          Clause::Needs, Arrow, Cast);
}

static ArrayRef<Failure> failuresOf(TypedProgram &Typed, const Judgement &J) {
  auto It = Typed.solution().Failures.find(J.At);
  if (It == Typed.solution().Failures.end())
    return {};
  return It->second;
}

/// Those by which a call of its function leads to \p Fails.
static auto hazardsOf(TypedProgram &Typed, const Failure &Fails) {
  return make_filter_range(
      Typed[Fails.At.Function].Gives.Hazards,
      [At = Fails.Site.At](const Hazard &Cast) { return Cast.Site.At == At; });
}

void Exporter::gatherRequirements(TypedProgram &Typed) {
  for (const Judgement &J : Judged->doubted())
    for (const Failure &Fails :
         isProved(J) ? ArrayRef<Failure>() : failuresOf(Typed, J)) {
      FunctionId F = Judged->Imposed.subjectOf(Fails.At.Function);
      // No one checks a call through a pointer.
      if (Fails.At.At || F.Index >= P.Functions.size() || !isExported(F) ||
          isCalledIndirectly(F))
        continue;
      for (const Hazard &Cast : hazardsOf(Typed, Fails))
        Required.try_emplace(F, Names, F)
            .first->second.add(Typed, Fails.At.Function, Cast);
    }
  for (auto &[F, Own] : Required) {
    Own.settle();
    for (Clause &Line : Own.clauses())
      addRequirement(F, std::move(Line));
  }
}

/// Whether \p Fails comes only of calls that a client's check would not accept.
bool Exporter::isRuledOut(TypedProgram &Typed, const Failure &Fails) const {
  FunctionId F = Judged->Imposed.subjectOf(Fails.At.Function);
  if (Fails.At.At || F.Index >= P.Functions.size() || isCalledIndirectly(F))
    return false;
  // A client that calls an inline function judges its own copy.
  if (!isExported(F))
    return P[F].Link == Linkage::Inline && !P[F].Exported &&
           Names.selectorsOf(F).empty();
  auto It = Required.find(F);
  return It != Required.end() &&
         all_of(hazardsOf(Typed, Fails), [&](const Hazard &Cast) {
           return It->second.excludes(Typed, Cast);
         });
}

void Exporter::describeRequirements() {
  if (all_of(Judged->doubted(), isProved))
    return;
  TypedProgram Seen(Judged->P, Options, /*Closed=*/true);
  TypedProgram Open(Judged->P, Options, /*Closed=*/false);
  check(Seen);
  check(Open);
  gatherRequirements(Seen);
  for (const Judgement &J : Judged->doubted()) {
    if (isProved(J))
      continue;
    const Site &Cast = Judged->site(J);
    // The functions that are residual, each with its callers or without.
    SmallDenseSet<FunctionId> Holders, Entered;
    for (const Failure &Fails : failuresOf(Seen, J)) {
      if (isRuledOut(Seen, Fails))
        continue;
      FunctionId F = Judged->Imposed.subjectOf(Fails.At.Function);
      if (F.Index >= P.Functions.size())
        continue;
      Entered.insert(F);
      if (!Fails.At.At && isExported(F) && !isCalledIndirectly(F)) {
        markResidual(F, Cast.Loc, J.Reason);
        continue;
      }
      Holders.insert(F);
      markCallers(F, Cast.Loc, J.Reason);
    }
    if (any_of(failuresOf(Open, J), [&](const Failure &Fails) {
          FunctionId F = Judged->Imposed.subjectOf(Fails.At.Function);
          return !(Fails.At.At ? Holders : Entered).contains(F) &&
                 !isRuledOut(Open, Fails);
        })) {
      Classes.seal(Cast);
      Protected[&J] = failuresOf(Seen, J).size();
    }
  }
}

/// A call of \p F may be a call of what it overrides.
void Exporter::markResidual(FunctionId F, Location Cast, StringRef Reason) {
  SmallVector<FunctionId, 2> Marked{F};
  for (SelectorId S : Names.selectorsOf(F))
    Marked.push_back(Names.rootOf(S));
  for (FunctionId G : Marked)
    if (G && isExported(G))
      if (ContractEntry &E = entry(G, ContractEntry::Function);
          !E.has(Clause::Residual))
        add(E, Clause::Residual, Names.Types.text(Reason), Cast);
}

void Exporter::markCallers(FunctionId Holder, Location Cast, StringRef Reason) {
  if (!ResidualHolders.insert(Holder).second)
    return;
  BitVector Reaching = Closed.W.Calls.reaching(Holder);
  for (FunctionId F : P.Functions.ids())
    if (Reaching.test(F.Index))
      markResidual(F, Cast, Reason);
}

FailureCounts Exporter::failuresWithStrangers(ArrayRef<ClassId> Bases) {
  FailureCounts Counts;
  if (Bases.empty())
    return Counts;
  Program Copy = Judged->P;
  Classes.addStrangers(Copy, Bases);
  TypedProgram Wider(Copy, Options, /*Closed=*/true);
  check(Wider);
  for (const auto &[At, Failures] : Wider.solution().Failures)
    if (At->Op == Opcode::Cast)
      Counts[{Failures.front().Site.Function, At->Ref}] += Failures.size();
  return Counts;
}

/// Protects the casts that hold among the classes seen.
void Exporter::protectClasses() {
  auto Proved = make_filter_range(Judged->doubted(), isProved);
  SetVector<ClassId> Bases;
  for (const Judgement &J : Proved)
    if (ClassId From = Judged->site(J).From; From && J.Guard)
      Bases.insert(From);
  FailureCounts Fragile = failuresWithStrangers(Bases.getArrayRef());
  for (const Judgement &J : Proved) {
    Classes.protect(Judged->site(J), J,
                    !Fragile.contains({J.Function, J.At->Ref}));
    Protected[&J] = 0;
  }
}

/// A cast may also rest on the overriders, in another hierarchy, that return
/// its operand.
void Exporter::protectFactories() {
  auto FactoriesFor = [&](const Judgement &J) {
    SmallVector<ClassId> Owners;
    for (FunctionId F : make_first_range(Imports))
      if (!Names.selectorsOf(F).empty() && P[F].Result.Kind > Sort::Int &&
          !P[P[F].Owner].Final && P[P[F].Owner].Link != Linkage::Internal &&
          mayBe(Names, P[F].Result, Judged->site(J).To))
        Owners.push_back(P[F].Owner);
    return Owners;
  };
  SetVector<ClassId> Factories;
  for (const Judgement *J : make_first_range(Protected))
    for (ClassId Owner : FactoriesFor(*J))
      Factories.insert(Owner);
  FailureCounts Wider = failuresWithStrangers(Factories.getArrayRef());
  for (auto [J, Failures] : Protected)
    if (Wider.lookup({J->Function, J->At->Ref}) > Failures)
      for (ClassId Owner : FactoriesFor(*J))
        Classes.seal(Judged->site(*J), Owner);
}

Expected<Contract> Exporter::run() && {
  findImports();
  describeFunctions();
  judge();
  describeRequirements();
  describeAssumptions();
  protectClasses();
  protectFactories();
  if (!Rejection.empty())
    return createStringError(Rejection);
  Contract Result{.Entries = std::move(Classes).take()};
  for (ContractEntry &E : make_second_range(Entries))
    Result.Entries.push_back(std::move(E));
  return Result;
}

Expected<Contract> inferContract(const Program &P, InferOptions Options) {
  Options.WholeProgram = Options.OnlyFaults = false;
  return Exporter(P, Options).run();
}

} // namespace fjcheck
