//===- Reliance.cpp - Which verdicts rest on which promises ---------------===//

#include "Contracts/Check/Reliance.h"
#include "Support/Wording.h"
#include "llvm/ADT/StringExtras.h"

using namespace llvm;

namespace fjcheck {

/// The most times that a program is judged again to tell promises apart.
static constexpr size_t MaxTrials = 16;

/// A verdict rests on a promise if it is another without it.
void nameTrusted(Claims &Imposed, MutableArrayRef<Judgement> All,
                 const InferOptions &Options,
                 function_ref<std::string(unsigned)> NameOf) {
  std::vector<unsigned> Trusted = Imposed.promisingGroups();
  erase_if(Trusted, [&](unsigned Group) { return NameOf(Group).empty(); });
  if (Trusted.empty() || All.empty())
    return;
  auto Changed = [&](ArrayRef<unsigned> Groups) {
    DenseMap<const Instr *, Verdict> Other;
    for (const Judgement &J : Imposed.toggling(Groups, Options).Judgements)
      Other[J.At] = J.Result;
    SmallVector<Judgement *> Found;
    for (Judgement &J : All)
      if (Other.lookup(J.At) != J.Result)
        Found.push_back(&J);
    return Found;
  };
  SmallVector<Judgement *> Dependent = Changed(Trusted);
  DenseMap<Judgement *, std::vector<std::string>> Names;
  // Past a few signatures they are tried in batches, and named so.
  size_t Batch = divideCeil(Trusted.size(), MaxTrials);
  for (size_t I = 0;
       I < Trusted.size() && Trusted.size() > 1 && !Dependent.empty();
       I += Batch) {
    ArrayRef<unsigned> Groups =
        ArrayRef(Trusted).drop_front(I).take_front(Batch);
    for (Judgement *J : Changed(Groups))
      for (unsigned Group : Groups)
        Names[J].push_back(NameOf(Group));
  }
  for (Judgement *J : Dependent)
    if (!Names.contains(J))
      for (unsigned Group : Trusted)
        Names[J].push_back(NameOf(Group));
  for (auto &[J, Trusts] : Names) {
    J->Reason += ", trusting " + join(Trusts, " and ");
    append_range(J->Trusts, Trusts);
  }
}

/// \p J takes the doubt of the obligation that failed.
static void blame(const Program &P, const Lapse &Failed, Judgement &J) {
  const Claim &C = *Failed.Of;
  const Judgement &Doubt = Failed.Doubt;
  std::string Subject = C.subject(P);
  bool IsBroken = Doubt.Result == Verdict::Unsafe;
  std::string Fault = IsBroken ? " breaks" : " is not proved to keep";
  std::string Reason = "the signature of " + Subject + " would prove it, but " +
                       (C.Field ? "a store" : "the body") + Fault + " it";
  J.Spoiler = {Doubt.At->Loc, (C.Field ? "this store" : "this body") + Fault +
                                  " the signature of " + Subject + ": " +
                                  Doubt.Reason};
  // A `required` cast still needs the same of other code.
  if (J.Result == Verdict::Required) {
    J.Reason += "; " + Reason;
    return;
  }
  J.Reason = Reason;
  J.Requires.clear();
  if (!IsBroken) {
    J.Why = Doubt.Why;
    J.Construct = Doubt.Construct;
  }
}

void blameLapses(const Program &P, Claims &Imposed,
                 MutableArrayRef<Judgement> All, const InferOptions &Options) {
  SmallVector<Judgement *> Doubted;
  for (Judgement &J : All)
    if (!isProved(J) && J.Result != Verdict::Unsafe && Imposed.wasPromised(J))
      Doubted.push_back(&J);
  ArrayRef<Lapse> Lapses = Imposed.lapses();
  for (const Lapse &Failed : Lapses.take_front(MaxTrials)) {
    if (Doubted.empty())
      return;
    // A cast needs this promise if all the others do not make up for it.
    SmallVector<unsigned> Others;
    for (const Lapse &Other : Lapses)
      if (&Other != &Failed)
        Others.push_back(Other.Of->Group);
    DenseSet<const Instr *> Proved;
    if (!Others.empty())
      for (const Judgement &J : Imposed.toggling(Others, Options).Judgements)
        if (isProved(J))
          Proved.insert(J.At);
    for (Judgement *J : std::exchange(Doubted, {}))
      if (Proved.contains(J->At))
        Doubted.push_back(J);
      else
        blame(P, Failed, *J);
  }
}

} // namespace fjcheck
