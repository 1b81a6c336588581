//===- MessageNotUnderstood.cpp - fjcheck-message-not-understood ----------===//

#include "Checks/Check.h"

using namespace llvm;

namespace fjcheck {

std::optional<Finding> checkMessageNotUnderstood(const Subject &S) {
  if (!S.isUnsafe() || S.J.Kind != Judgement::AtSite || !S.J.Counterexample ||
      S.J.Counterexample->Classes.empty())
    return std::nullopt;
  const Witness &Example = *S.J.Counterexample;
  std::string Actual = S.quoted(Example.Classes.front());
  std::string AnActual = withArticle(S.P.name(Example.Classes.front()));
  std::string Member =
      ("'" +
       S.P.str(S.isAt(Site::Kind::Message) ? S.Where->Label
                                           : Example.UsedMember) +
       "'")
          .str();
  std::string Lacks = Actual + " has no member " + Member;
  if (S.isAt(Site::Kind::Downcast)) {
    if (!Example.UseLoc || !Example.UsedMember)
      return std::nullopt;
    Finding F = S.finding(Lacks);
    if (Example.UsedClass &&
        hasMember(S.P, Example.Classes.front(), Example.UsedMember))
      F.BaselineText = std::exchange(
          F.Message, Actual + " is asked for " +
                         inQuotes(S.P.name(Example.UsedClass) +
                                  "::" + S.P.str(Example.UsedMember)));
    F.BadCast = std::exchange(F.Where, {S.P, Example.UseLoc});
    F.Notes.clear();
    if (F.BadCast.File != F.Where.File ||
        F.BadCast.Caret.Line != F.Where.Caret.Line)
      F.Notes.push_back(
          {F.BadCast, "it is cast to " + S.quoted(S.Where->To) + " here"});
    return F;
  }
  if (S.isAt(Site::Kind::DynamicCast)) {
    Finding F =
        S.finding(Example.UsedMember
                      ? Lacks
                      : "the null result of a failed 'dynamic_cast' is used");
    F.Notes.push_back(
        {F.Where, "this 'dynamic_cast' of " + AnActual + " gives null"});
    if (Example.UseLoc)
      F.SilencedAt.push_back(std::exchange(F.Where, {S.P, Example.UseLoc}));
    return F;
  }
  if (S.Where && !S.isAt(Site::Kind::Message))
    return std::nullopt;
  if (Example.HalfBuilt && S.J.At->Op == Opcode::Send)
    return S.finding("pure virtual " + Member +
                     " is called on an object that is only " + AnActual);
  return S.finding(Lacks);
}

} // namespace fjcheck
