//===- Proofs.cpp - Judgements of what the typings prove ------------------===//

#include "Infer/Witness/Proofs.h"
#include "Infer/Rules/Casts.h"
#include "Support/Wording.h"

using namespace llvm;

namespace fjcheck {

Judgement provedByTyping(Facts &Known, Place Cast) {
  World &W = Known.W;
  typing::Solution &Found = Known.solution();
  const Site &Where = *siteOf(W.P, Cast.Function, *Cast.At);
  Judgement J{.Function = Cast.Function, .At = Cast.At, .IsByTyping = true};
  typing::Variable Operand = Found.Operands.lookup(Cast.At);
  ArrayRef<typing::TargetId> Targets =
      Found.All.Typing.Types[Operand.Is.Targets];
  copy_if(Known.arriving(*Cast.At), std::back_inserter(J.Admitted),
          [&](ClassId C) { return W.H.derives(C, Where.To); });

  std::string Target = withArticle(W.P.name(Where.To));
  if (Targets.empty()) {
    J.Reason = "no execution gets here with an object";
  } else if (!all_of(Targets, [&](typing::TargetId T) {
               return passes(Found.All, Where, T);
             })) {
    J.Reason = "each call that gets here passes " + Target;
  } else if (Operand.Flags & typing::Variable::Created) {
    J.Reason = "only objects created as " + Target + " get here";
  } else if (Operand.Guard) {
    J.Reason = "the guard admits only " + Target;
    J.Guard = *Operand.Guard;
  } else if (Where.From && W.H.allDerive(W.instances(Where.From), Where.To)) {
    J.Reason = "every class that the operand can have derives from " +
               inQuotes(W.P.name(Where.To));
  } else {
    J.Reason = "nothing but " + Target +
               " is stored, passed or returned on the way here";
  }
  return J;
}

} // namespace fjcheck
