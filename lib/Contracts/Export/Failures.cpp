//===- Failures.cpp - The ways in which casts may fail --------------------===//

#include "Contracts/Export/Failures.h"
#include "Types/Printer.h"

using namespace llvm;

namespace fjcheck {

using typing::Failure;
using typing::Hazard;

ArrayRef<Failure> failuresOf(TypedProgram &Typed, const Judgement &J) {
  const auto &All = Typed.solution().Failures;
  for (const Instr *At : Typed.U[J.Function].Sites)
    if (auto It = All.find(At); At->Ref == J.At->Ref && It != All.end())
      return It->second;
  return {};
}

/// Those by which a call of its function leads to \p Fails.
static auto hazardsOf(TypedProgram &Typed, const Failure &Fails) {
  return make_filter_range(
      Typed[Fails.At.Function].Gives.Hazards,
      [At = Fails.Site.At](const Hazard &Cast) { return Cast.Site.At == At; });
}

FailureClauses::FailureClauses(Draft &Out, const JudgedLibrary &Library)
    : Out(Out), Names(Out.Names), Library(Library), Seen(Library.typings()) {
  auto Unproved = make_filter_range(Library.doubted(), std::not_fn(isProved));
  for (const Judgement &J : Unproved)
    gatherRequirements(J);
  for (auto &[F, Own] : Required) {
    Own.settle();
    for (Clause &Line : Own.clauses())
      require(F, std::move(Line));
  }
  for (const Judgement &J : Unproved)
    markUnruled(J);
}

bool FailureClauses::isCalledIndirectly(FunctionId F) const {
  return Seen.U[F].AddressTaken || Seen.W.isCallback(F);
}

/// Whether \p Fails is at a call that a client's check will see.
bool FailureClauses::isCheckedCall(const Failure &Fails) const {
  return !Fails.At.At && isExported(Names, holderOf(Fails)) &&
         !isCalledIndirectly(holderOf(Fails));
}

void FailureClauses::gatherRequirements(const Judgement &J) {
  for (const Failure &Fails : failuresOf(Seen, J)) {
    if (!isCheckedCall(Fails))
      continue;
    FunctionId F = holderOf(Fails);
    for (const Hazard &Cast : hazardsOf(Seen, Fails))
      Required.try_emplace(F, Names, F)
          .first->second.add(Seen, Fails.At.Function, Cast);
  }
}

void FailureClauses::require(FunctionId F, Clause Line) {
  for (SelectorId S : Names.selectorsOf(F))
    if (FunctionId Root = Names.rootOf(S); Root != F && isExported(Names, Root))
      if (ContractEntry &E = Out.entry(Root); !E.has(Clause::Residual))
        E.Clauses.push_back(
            {Clause::Residual,
             toString(Names.Types.text(
                 "an overrider, which a client may not see, requires more")),
             Line.Cast});
  Out.entry(F).Clauses.push_back(std::move(Line));
}

/// Whether \p Fails comes only of calls that a client's check would not accept.
bool FailureClauses::isRuledOut(TypedProgram &Typed,
                                const Failure &Fails) const {
  FunctionId F = holderOf(Fails);
  if (Fails.At.At || F.Index >= Names.P.Functions.size() ||
      isCalledIndirectly(F))
    return false;
  // A client that calls an inline function judges its own copy.
  if (const Function &Own = Names.P[F]; !isExported(Names, F))
    return Own.Link == Linkage::Inline && !Own.Exported &&
           Names.selectorsOf(F).empty();
  auto It = Required.find(F);
  return It != Required.end() &&
         all_of(hazardsOf(Typed, Fails), [&](const Hazard &Cast) {
           return It->second.excludes(Typed, Cast);
         });
}

void FailureClauses::markUnruled(const Judgement &J) {
  Location Cast = Library.site(J).Loc;
  for (const Failure &Fails : failuresOf(Seen, J)) {
    if (isRuledOut(Seen, Fails))
      continue;
    if (isCheckedCall(Fails))
      markResidual(holderOf(Fails), Cast, J.Reason);
    else
      markCallers(holderOf(Fails), Cast, J.Reason);
  }
}

/// A call of \p F may be a call of what it overrides.
void FailureClauses::markResidual(FunctionId F, Location Cast,
                                  StringRef Reason) {
  Residual.insert(F);
  SmallVector<FunctionId, 2> Marked{F};
  for (SelectorId S : Names.selectorsOf(F))
    Marked.push_back(Names.rootOf(S));
  for (FunctionId G : Marked)
    if (isExported(Names, G) && !Out.entry(G).has(Clause::Residual))
      Out.addText(Out.entry(G), Clause::Residual, Reason, Cast);
}

void FailureClauses::markCallers(FunctionId Holder, Location Cast,
                                 StringRef Reason) {
  if (Abandoned.contains(Holder))
    return;
  BitVector Reaching = Seen.W.Calls.reaching(Holder);
  for (FunctionId F : Library.P.Functions.ids())
    if (Reaching.test(F.Index) && Abandoned.insert(F).second &&
        F.Index < Names.P.Functions.size())
      markResidual(F, Cast, Reason);
}

bool FailureClauses::cover(TypedProgram &Wider, const Judgement &J) const {
  return all_of(failuresOf(Wider, J), [&](const Failure &Fails) {
    FunctionId F = holderOf(Fails);
    // What the added code calls is an entry point, and so fails there too.
    return F.Index >= Library.P.Functions.size() || Abandoned.contains(F) ||
           (isCheckedCall(Fails) && Residual.contains(F)) ||
           isRuledOut(Wider, Fails);
  });
}

} // namespace fjcheck
