//===- Export.cpp - Reads a contract from the typings ---------------------===//
//
// What is given, as by `provides`, comes from the typings of an open world, and
// so holds whatever clients do. What is required comes from the hazards of the
// closed world, and the class clauses keep clients from adding to those.
//
//===----------------------------------------------------------------------===//

#include "Contracts/Export/Export.h"
#include "Contracts/Check/ClassEntries.h"
#include "Contracts/Export/Arguments.h"
#include "Contracts/Export/Liberties.h"
#include "Contracts/Export/Provisions.h"
#include "Types/Printer.h"
#include "Verify/Verify.h"
#include "llvm/ADT/MapVector.h"

using namespace llvm;

namespace fjcheck {

/// The functions that are called and not defined, and the virtual ones sent.
using Imports = MapVector<FunctionId, ContractEntry::Kind>;

/// An inline function that nothing uses needs nothing.
static Imports findImports(const Scope &Names, const CallGraph &Calls) {
  const Program &P = Names.P;
  BitVector Live;
  for (FunctionId F : P.Functions.ids())
    if (P[F].hasBody() &&
        (P[F].Link > Linkage::Inline || P[F].What >= Function::Kind::Main ||
         !Names.selectorsOf(F).empty()))
      Calls.markReachable(CallGraph::node(F), Live);
  Imports Found;
  for (FunctionId F : P.Functions.ids()) {
    if (Live.empty() || !Live.test(F.Index))
      continue;
    for (const Block &B : P[F].Blocks)
      for (const Instr &I : B.Instrs)
        if (refKind(I.Op) == RefKind::Function && !P[I.function()].hasBody())
          Found[I.function()] = ContractEntry::Uses;
        else if (FunctionId Root = I.Op == Opcode::Send
                                       ? Names.rootOf(I.selector())
                                       : FunctionId())
          Found.insert({Root, ContractEntry::Sends});
  }
  Found.remove_if([&](auto &Import) {
    const Function &F = P[Import.first];
    return F.InSystemHeader || F.Implicit || F.Link == Linkage::Internal;
  });
  return Found;
}

static void describeFunction(Draft &Out, TypedProgram &Open, FunctionId Id) {
  Scope &Names = Out.Names;
  const Function &F = Names.P[Id];
  ContractEntry &E = Out.entry(Id);
  for (SelectorId S : Names.selectorsOf(Id))
    if (FunctionId Root = Names.rootOf(S); Root && Root != Id)
      Out.addText(E, Clause::Overrides, Names.spelling(Root));
  if (!F.hasBody())
    Out.add(E, Clause::Provides, arrowFor(Names, Id, Names.Types.never()));
  for (TypeRef Arrow : providedBy(Names, Open, Id))
    Out.add(E, Clause::Provides, Arrow, F.Loc);
  if (F.What == Function::Kind::Constructor)
    Out.add(E, Clause::Initializes, initializedBy(Names, Open, Id));
}

/// Adds what the program does, whatever other code does.
static Error describeProvisions(Draft &Out, const InferOptions &Options) {
  Scope &Names = Out.Names;
  TypedProgram Lowered(Names.P, Options, /*Closed=*/true);
  describeWrites(Out, Lowered.U);
  Imports Called = findImports(Names, Lowered.W.Calls);

  Program Copy = Names.P;
  ArgumentProbes Probes(Copy, Names, to_vector(make_first_range(Called)));
  TypedProgram Open(Copy, Options, /*Closed=*/false);
  for (auto [F, What] : Called)
    Out.add(Out.entry(F, What), Clause::Passes, Probes.passedTo(F, Open));
  for (FunctionId F : Names.P.Functions.ids())
    if (isExported(Names, F))
      describeFunction(Out, Open, F);
  return Options.verifies() ? verifyTypings(Open.solution().All)
                            : Error::success();
}

/// Finds what the casts ask of other code, and judges the program under that.
static std::unique_ptr<JudgedLibrary> judge(Scope &Names,
                                            std::vector<Assumption> &Assumed,
                                            const InferOptions &Options) {
  for (FunctionId F : Names.P.Functions.ids())
    if (isExported(Names, F))
      append_range(Assumed, assumeOfCallbacks(Names, F));
  reconcile(Names, Assumed);
  auto Library = std::make_unique<JudgedLibrary>(Names, Assumed, Options);
  size_t OfCallbacks = Assumed.size();
  for (const Judgement &J : Library->doubted())
    append_range(Assumed, assumeOfResults(Names, Library->P[J.Function], J));
  reconcile(Names, Assumed);
  if (Assumed.size() == OfCallbacks)
    return Library;
  Library.reset();
  return std::make_unique<JudgedLibrary>(Names, Assumed, Options);
}

static void describeAssumptions(Draft &Out, const JudgedLibrary &Library,
                                ArrayRef<Assumption> Assumed,
                                FailureClauses &Failures) {
  Scope &Names = Out.Names;
  // The virtual functions that one of our own overriders may not keep to.
  DenseSet<FunctionId> Unkept;
  for (const Judgement &J : Library.Found.Judgements) {
    const Obligation *O = Library.Imposed.obligationOf(J);
    if (!O || O->Of->Kind != Site::Kind::Contract || isProved(J))
      continue;
    FunctionId F = O->Of->Function;
    if (O->Of->Uses & Claim::Guards)
      Failures.markCallers(F, Names.P[F].Loc,
                           "a callback may get other arguments");
    else
      for (SelectorId S : Names.selectorsOf(F))
        Unkept.insert(Names.rootOf(S));
  }
  for (const auto &[F, Arrow, IsOfCallback, Cast] : Assumed)
    if (IsOfCallback)
      Failures.require(
          F, {Clause::Requires, toString(Arrow), positionOf(Names.P, Cast)});
    else if (!Unkept.contains(F))
      Out.add(Out.entry(F, Names.selectorsOf(F).empty() ? ContractEntry::Uses
                                                        : ContractEntry::Sends),
              Clause::Needs, Arrow, Cast);
}

/// Adds what the program's casts need of other code.
static Error describeRequirements(Draft &Out, const InferOptions &Options) {
  std::vector<Assumption> Assumed;
  std::unique_ptr<JudgedLibrary> Library = judge(Out.Names, Assumed, Options);
  if (!Library->Found.Rejection.empty())
    return createStringError(Library->Found.Rejection);
  FailureClauses Failures(Out, *Library);
  describeAssumptions(Out, *Library, Assumed, Failures);
  describeClasses(Out, Library->typings().W);
  return sealClasses(Out, *Library, Failures, reserveTags(Out, *Library));
}

Expected<Contract> inferContract(const Program &P, InferOptions Options) {
  Options.WholeProgram = Options.OnlyFaults = false;
  Options.TypesEverything = true;
  Scope Names(P);
  Draft Out(Names);
  if (Error E = describeProvisions(Out, Options))
    return std::move(E);
  if (Error E = describeRequirements(Out, Options))
    return std::move(E);
  return std::move(Out).take();
}

} // namespace fjcheck
