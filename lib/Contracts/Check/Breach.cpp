//===- Breach.cpp - A broken signature or contract ------------------------===//

#include "Contracts/Check/Breach.h"
#include "Contracts/Check/Claims.h"
#include "Support/Wording.h"
#include "Types/Printer.h"

using namespace llvm;

namespace fjcheck {

/// Without the receiver, unless it says something of that.
static TypeRef asWritten(Scope &Names, const Claim &C, TypeRef Arrow) {
  if (!Names.P[C.Function].hasThis() ||
      !Arrow->params().front()->is(TypeKind::Omega))
    return Arrow;
  return Names.Types.arrow(Arrow->params().drop_front(), Arrow->result());
}

static std::string complaint(Scope &Names, const Witness &Example,
                             const Obligation &O) {
  const Claim &C = *O.Of;
  std::string Subject = C.subject(Names.P);
  std::string Source = C.source().str();
  std::string Found = Example.Classes.empty()
                          ? "another value"
                          : withArticle(Names.P.name(Example.Classes.front()));
  std::string Wanted = inQuotes(toString(O.Wanted));
  switch (O.What) {
  case Obligation::Argument:
    return Subject + " gets " + Found + " where its " + Source + " requires " +
           Wanted;
  case Obligation::Call:
    return "no conjunct of the " + Source + " of " + Subject +
           " accepts this call, which passes " + Found;
  case Obligation::Store:
    return Found + " is stored in " + Subject + ", whose signature requires " +
           Wanted;
  default:
    if (C.Kind == Site::Kind::Contract)
      return Subject + " returns " + Found + " where the contract needs " +
             Wanted;
    return Subject + " does not meet the conjunct " +
           inQuotes(toString(asWritten(Names, C, O.Conjunct))) +
           " of its signature: it returns " + Found;
  }
}

Breach breachOf(Scope &Names, const Judgement &J, const Obligation &O) {
  const Claim &C = *O.Of;
  Breach New{C.Kind, J.At->Loc, complaint(Names, *J.Counterexample, O),
             J.Counterexample->Path};
  if (C.Kind == Site::Kind::Signature) {
    New.Notes.push_back({C.Origin, C.IsInherited
                                       ? "the signature is inherited from here"
                                       : "the signature is here"});
    return New;
  }
  for (Location Cast :
       concat<const Location>(ArrayRef(C.Origin), C.OtherOrigins))
    New.Notes.push_back({Cast, C.OtherOrigins.empty()
                                   ? "this cast needs it"
                                   : "one conjunct is there for this cast"});
  return New;
}

} // namespace fjcheck
