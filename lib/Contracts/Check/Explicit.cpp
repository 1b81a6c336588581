//===- Explicit.cpp - Inference with signatures and contracts -------------===//

#include "Contracts/Check/Explicit.h"
#include "Contracts/Check/ClassEntries.h"
#include "Contracts/Check/Clauses.h"
#include "Contracts/Check/Reliance.h"
#include "Contracts/Check/Signatures.h"
#include "Contracts/Check/StandIns.h"
#include "Contracts/Check/Subclasses.h"
#include "Support/Wording.h"
#include "Types/Printer.h"
#include "llvm/ADT/Sequence.h"

using namespace llvm;

namespace fjcheck {
namespace {

class ExplicitChecker {
public:
  ExplicitChecker(Program &P, ArrayRef<Contract> Contracts,
                  const InferOptions &Options)
      : P(P), Contracts(Contracts), Options(Options), Names(P) {}
  ExplicitInference run() &&;

private:
  void checkClasses();
  void report(const Judgement &J, const Obligation &O);
  std::string trustedName(const Claims &Imposed, unsigned Group);

  Program &P;
  ArrayRef<Contract> Contracts;
  const InferOptions &Options;
  Scope Names;
  ExplicitInference Result;
  /// Each contract is one group, from here on.
  unsigned FirstContractGroup = 0;
  /// The groups whose bodies keep them only among the classes and stores seen.
  DenseSet<unsigned> KeptIfClosed;
};

} // namespace

/// Holds the program's own class entries against the rules of each library.
void ExplicitChecker::checkClasses() {
  if (none_of(Contracts, hasClassRules))
    return;
  TypedProgram Closed(P, typingEverything({.Budget = Options.Budget}),
                      /*Closed=*/true);
  Draft Classes(Names);
  describeClasses(Classes, Closed.W);
  describeWrites(Classes, Closed.U);
  Contract Own = std::move(Classes).take();
  for (auto [Library, Answer] : zip_equal(Contracts, Result.Answers))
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

void ExplicitChecker::report(const Judgement &J, const Obligation &O) {
  const Claim &C = *O.Of;
  if (O.What == Obligation::Result && J.Result == Verdict::Required)
    KeptIfClosed.insert(C.Group);
  if (isProved(J))
    return;
  ContractAnswer *Answer = C.Kind == Site::Kind::Contract
                               ? &Result.Answers[C.Group - FirstContractGroup]
                               : nullptr;
  if (J.Result != Verdict::Unsafe) {
    if (Answer)
      Answer->note(Agreement::Residual, inQuotes(toString(O.Wanted)) +
                                            " is not proved for " +
                                            C.subject(P) + ": " + J.Reason);
    return;
  }
  Breach New = breachOf(Names, J, O);
  if (Answer)
    Answer->note(Agreement::Rejected, New.Message);
  if (none_of(Result.Breaches, [&](const Breach &Old) {
        return Old.Loc == New.Loc && Old.Message == New.Message;
      }))
    Result.Breaches.push_back(std::move(New));
}

/// Empty if all the code that could break the group's promise was checked.
std::string ExplicitChecker::trustedName(const Claims &Imposed,
                                         unsigned Group) {
  if (Group >= FirstContractGroup)
    return "the contract " +
           inQuotes(Contracts[Group - FirstContractGroup].Path);
  auto IsTrusted = [&](const Claim &C) {
    // A store of raw bytes is not checked.
    return C.Field || (!P[C.Function].hasBody() && !P[C.Function].Pure) ||
           KeptIfClosed.contains(Group) ||
           (!Options.WholeProgram && !Names.selectorsOf(C.Function).empty());
  };
  for (const Claim &C : Imposed.all())
    if (C.Group == Group && IsTrusted(C))
      return "the signature of " + C.subject(P);
  return {};
}

ExplicitInference ExplicitChecker::run() && {
  for (const Contract &Library : Contracts) {
    importBodies(P, Names, Library);
    Result.Answers.emplace_back(Library.Path);
  }
  std::vector<Claim> All = gatherSignatures(
      P, Names, Contracts, Options.WholeProgram, Result.Breaches);
  checkClasses();
  FirstContractGroup = firstFreeGroup(All);
  for (auto [Index, Library] : enumerate(Contracts))
    gatherClauses(P, Names, Library, FirstContractGroup + Index, All,
                  Result.Answers[Index]);

  Claims Imposed(P, Names, std::move(All), Options);
  static_cast<Inference &>(Result) = Imposed.settle(Options);
  Result.Typings = Imposed.typings();
  for (Judgement &J : std::exchange(Result.Judgements, {}))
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
      none_of(P.Fields, IsSigned)) {
    auto Typed = std::make_shared<TypedProgram>(P, Options, /*Closed=*/true);
    return {infer(*Typed), Typed};
  }
  for (const Contract &Library : Contracts)
    importClasses(P, Library);
  // A signature is relied on only once it is proved.
  InferOptions Proving = Options;
  Proving.OnlyFaults = false;
  return ExplicitChecker(P, Contracts, Proving).run();
}

} // namespace fjcheck
