//===- RunChecks.cpp - From a program to its results ----------------------===//

#include "Checks/RunChecks.h"
#include "Checks/Check.h"
#include "Remedies/Adviser.h"

using namespace llvm;

namespace fjcheck {

static void recordBases(const Program &P, ClassId Start, Results &R) {
  for (SmallVector<ClassId> Work{Start}; !Work.empty();) {
    ClassId C = Work.pop_back_val();
    auto [It, IsNew] = R.Bases.try_emplace(P.name(C).str());
    for (const Class::Base &B :
         IsNew ? ArrayRef(P[C].Bases) : ArrayRef<Class::Base>()) {
      It->second.push_back(P.name(B.Class).str());
      Work.push_back(B.Class);
    }
  }
}

static StringRef castKind(const Site &Where) {
  switch (Where.Operand) {
  case Site::Source::Pointer:
    return Where.From ? "base-to-derived" : "from-void";
  case Site::Source::OtherClass:
    return "cross";
  case Site::Source::Integer:
    return "from-integer";
  case Site::Source::Address:
    return "from-address";
  case Site::Source::Alternative:
    return "alternative";
  }
  llvm_unreachable("all sources are covered");
}

static StringRef operandName(const Program &P, const Site &Where) {
  if (Where.From)
    return P.name(Where.From);
  return Where.Label ? P.str(Where.Label) : "void";
}

static void recordCast(const Subject &S, Results &R) {
  const Program &P = S.P;
  CastRecord Cast{.Where = S.span(),
                  .From = operandName(P, *S.Where).str(),
                  .To = P.name(S.Where->To).str(),
                  .Kind = castKind(*S.Where).str(),
                  .Result = S.J.Result,
                  .Why = S.J.Why,
                  .IsByTyping = S.J.IsByTyping,
                  .Construct = P.str(S.J.Construct).str(),
                  .Reason = S.J.Reason,
                  .Function = P.qualifiedName(S.J.Function),
                  .Spoiler = {{P, S.J.Spoiler.Loc}, S.J.Spoiler.Text},
                  .Guard = {P, S.J.Guard},
                  .Path = S.path(),
                  .Trusts = S.J.Trusts};
  if (const std::optional<Suspicion> &Why = S.J.Suspect; Why && !S.isUnsafe())
    Cast.Suspect = {P.name(Why->Class).str(), Why->Evidence, Why->GuardedShare,
                    Why->Reason, notesOf(P, Why->Path)};
  recordBases(P, S.Where->To, R);
  for (ClassId C : S.J.Admitted) {
    Cast.Admitted.push_back(P.name(C).str());
    recordBases(P, C, R);
  }
  sort(Cast.Admitted);
  R.Casts.push_back(std::move(Cast));
}

static void recordAdvice(const Program &P, Advice Given, CastRecord &Cast) {
  Cast.Paste = std::move(Given.Paste);
  for (const Step &Doubt : Given.Doubts)
    if (Doubt.Loc)
      Cast.Doubts.push_back({{P, Doubt.Loc}, Doubt.Text});
}

Results runChecks(const Program &P, const ExplicitInference &Inferred,
                  function_ref<std::vector<std::string>(FunctionId)> ArrowsOf) {
  Results R;
  Adviser Remedies(*Inferred.Typings);
  for (const Judgement &Given : Inferred.Judgements) {
    std::optional<Judgement> Excused = excuseAlternative({P, Given});
    const Judgement &J = Excused ? *Excused : Given;
    Subject S(P, J);
    if (!S.span())
      continue;
    if (S.isAt(Site::Kind::Downcast)) {
      recordCast(S, R);
      if (J.Result == Verdict::Required || J.Result == Verdict::Unknown)
        recordAdvice(P, Remedies.advise(J), R.Casts.back());
      if (ArrowsOf)
        R.Casts.back().Arrows = ArrowsOf(J.Function);
    }
    for (const Check &C : allChecks())
      if (std::optional<Finding> Found = C.Run ? C.Run(S) : std::nullopt) {
        Found->Check = C.Name;
        R.Findings.push_back(std::move(*Found));
      }
  }
  for (const Breach &B : Inferred.Breaches)
    for (const Check &C : allChecks())
      if (std::optional<Finding> Found =
              C.RunOnBreach ? C.RunOnBreach(P, B) : std::nullopt) {
        Found->Check = C.Name;
        R.Findings.push_back(std::move(*Found));
      }
  for (const ContractAnswer &A : Inferred.Answers)
    R.Contracts[A.Path] = {A.Result, A.Reasons};
  for (const Cost &C : Inferred.Costs)
    R.Costs[P.qualifiedName(C.Function)] += C.Steps;
  return R;
}

} // namespace fjcheck
