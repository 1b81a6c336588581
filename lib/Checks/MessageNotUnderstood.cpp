//===- MessageNotUnderstood.cpp - fjcheck-message-not-understood ----------===//

#include "Checks/Check.h"

using namespace llvm;

namespace fjcheck {

/// Says that the witness lacks \p Member, though it may have one of that name.
static Finding lackOf(const Subject &S, StringId Member) {
  const Witness &Example = *S.J.Counterexample;
  ClassId Actual = Example.Classes.front();
  Finding F = S.finding(S.quoted(Actual) + " has no member " +
                        inQuotes(S.P.str(Member)));
  ClassId Owner = Example.UsedClass;
  if (!Owner && S.Where)
    Owner = S.Where->To;
  if (Owner && hasMember(S.P, Actual, Member))
    F.BaselineText = std::exchange(
        F.Message, S.quoted(Actual) + " is asked for " +
                       inQuotes(S.P.name(Owner) + "::" + S.P.str(Member)));
  return F;
}

std::optional<Finding> checkMessageNotUnderstood(const Subject &S) {
  if (!S.isUnsafe() || S.isAlternative() || S.J.Kind != Judgement::AtSite ||
      !S.J.Counterexample || S.J.Counterexample->Classes.empty())
    return std::nullopt;
  const Witness &Example = *S.J.Counterexample;
  std::string AnActual = withArticle(S.P.name(Example.Classes.front()));
  StringId Member =
      S.isAt(Site::Kind::Message) ? S.Where->Label : Example.UsedMember;
  if (S.isAt(Site::Kind::Downcast)) {
    if (!Example.UseLoc || !Example.UsedMember)
      return std::nullopt;
    Finding F = lackOf(S, Member);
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
        Member
            ? lackOf(S, Member)
            : S.finding("the null result of a failed 'dynamic_cast' is used");
    F.Notes.push_back(
        {F.Where, "this 'dynamic_cast' of " + AnActual + " gives null"});
    if (Example.UseLoc)
      F.SilencedAt.push_back(std::exchange(F.Where, {S.P, Example.UseLoc}));
    return F;
  }
  if (S.Where && !S.isAt(Site::Kind::Message))
    return std::nullopt;
  if (Example.HalfBuilt && S.J.At->Op == Opcode::Send)
    return S.finding("pure virtual " + inQuotes(S.P.str(Member)) +
                     " is called on an object that is only " + AnActual);
  return lackOf(S, Member);
}

} // namespace fjcheck
