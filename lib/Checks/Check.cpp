//===- Check.cpp - The checks, and what they share ------------------------===//

#include "Checks/Check.h"
#include "Contracts/Check/Explicit.h"

using namespace llvm;

namespace fjcheck {

ArrayRef<Check> allChecks() {
  static constexpr Check Checks[] = {
      {"fjcheck-unsafe-downcast",
       "An object of a wrong class reaches a downcast.", true,
       checkUnsafeDowncast},
      {"fjcheck-message-not-understood",
       "An object is asked for a member that it lacks.", true,
       checkMessageNotUnderstood},
      {"fjcheck-wrong-alternative",
       "An any, a variant or a tagged union holds another alternative.", true,
       checkWrongAlternative},
      {"fjcheck-suspect-downcast",
       "A wrong class flows to a downcast that is not proved.", false,
       checkSuspectDowncast},
      {"fjcheck-unproven-downcast",
       "A downcast is neither proved safe nor shown to be unsafe.", false,
       checkUnprovenDowncast},
      {"fjcheck-never-returns",
       "A call must reach itself again before it can return.", true,
       checkNeverReturns},
      {"fjcheck-incomplete-dispatch",
       "A hand-written dispatch has no case for some classes.", true,
       checkIncompleteDispatch},
      {"fjcheck-ambiguous-dispatch",
       "A case is hidden by another, or only their order decides.", true,
       checkAmbiguousDispatch},
      {"fjcheck-variance",
       "A pointer, container, array or function is used at a base's type.",
       true, checkVariance},
      {"fjcheck-signature",
       "A signature is ill formed, or code does not meet it.", true, nullptr,
       checkSignature},
      {"fjcheck-contract", "A client breaks the contract of a library.", true,
       nullptr, checkContract},
  };
  return Checks;
}

std::vector<Note> notesOf(const Program &P, ArrayRef<Step> Path) {
  std::vector<Note> Notes;
  for (const Step &S : Path)
    if (S.Loc)
      Notes.push_back({{P, S.Loc}, S.Text});
  return Notes;
}

Finding findingOf(const Program &P, const Breach &B) {
  return {
      .Where = {P, B.Loc}, .Message = B.Message, .Notes = notesOf(P, B.Notes)};
}

Subject::Subject(const Program &P, const Judgement &J) : P(P), J(J) {
  if (J.At && refKind(J.At->Op) == RefKind::Site && J.At->site())
    Where = &P[J.Function].Sites[J.At->Ref];
}

std::vector<Note> Subject::path() const {
  return J.Counterexample ? notesOf(P, J.Counterexample->Path)
                          : std::vector<Note>();
}

Finding Subject::finding(std::string Message) const {
  Finding F{.Where = span(),
            .Message = std::move(Message),
            .Notes = path(),
            .Function = P.qualifiedName(J.Function)};
  if (Where)
    for (const Location &Loc : Where->MacroLocs)
      F.SilencedAt.emplace_back(P, Loc);
  return F;
}

bool hasMember(const Program &P, ClassId C, StringId Name) {
  return any_of(P[C].Fields, [&](FieldId F) { return P[F].Name == Name; }) ||
         any_of(P.Functions,
                [&](const Function &F) {
                  return F.Owner == C && F.Name == Name;
                }) ||
         any_of(P[C].Bases, [&](const Class::Base &B) {
           return hasMember(P, B.Class, Name);
         });
}

} // namespace fjcheck
