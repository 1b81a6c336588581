//===- UnsafeDowncast.cpp - fjcheck-unsafe-downcast -----------------------===//

#include "Checks/Check.h"

using namespace llvm;

namespace fjcheck {

std::optional<Finding> checkUnsafeDowncast(const Subject &S) {
  if (!S.isAt(Site::Kind::Downcast) || !S.isUnsafe() || S.isAlternative())
    return std::nullopt;
  const Witness &Example = *S.J.Counterexample;
  if (Example.Classes.empty())
    return S.finding("the address of a scalar variable is cast to " +
                     S.quoted(S.Where->To));
  ClassId Actual = Example.Classes.front();
  std::string What = S.quoted(Actual) + " object";
  if (Example.WrongBase && Example.WrongBase != Actual)
    What = "the " + S.quoted(Example.WrongBase) + " part of " +
           withArticle(S.P.name(Actual)) + " object";
  Finding F =
      S.finding(What + " is cast to " + S.quoted(S.Where->To) +
                (Example.WrongBase ? ", which lies at another address" : ""));
  if (Actual != S.Where->To && S.P.name(Actual) == S.P.name(S.Where->To))
    F.BaselineText = std::exchange(
        F.Message, inQuotes(S.P.str(S.P[Actual].QualifiedName)) +
                       " object is cast to " +
                       inQuotes(S.P.str(S.P[S.Where->To].QualifiedName)));
  if (S.Where->Origin)
    F.Notes.push_back({{S.P, S.Where->Origin}, "the helper's cast is here"});
  F.LateTest = {S.P, Example.LateTest};
  bool GuardNamesOne =
      S.J.Guard && S.J.Admitted.size() == 1 && S.J.Admitted.front() == Actual &&
      Actual != S.Where->From && !Example.WrongBase && !Example.LateTest;
  if (GuardNamesOne && S.Where->TargetLoc &&
      (!Example.UsedMember || hasMember(S.P, Actual, Example.UsedMember))) {
    // A class of the same scope can be named as the wrong one was.
    auto Scope = [&](ClassId C) {
      return S.P.str(S.P[C].QualifiedName).drop_back(S.P.name(C).size());
    };
    const Location &Target = S.Where->TargetLoc;
    bool IsBare =
        Target.Begin.Line == Target.End.Line &&
        Target.End.Column - Target.Begin.Column == S.P.name(S.Where->To).size();
    F.Fix = {{S.P, Target},
             (IsBare && Scope(Actual) == Scope(S.Where->To)
                  ? S.P.name(Actual)
                  : S.P.str(S.P[Actual].QualifiedName))
                 .str()};
  }
  return F;
}

} // namespace fjcheck
