//===- DerivationReduction.cpp - Cut elimination --------------------------===//

#include "Calculus/DerivationReduction.h"
#include "Calculus/Approximant.h"
#include "Calculus/Reduction.h"

using namespace llvm;

namespace fjcheck::fj {
namespace {

/// Operand indices, from the root of a term.
using Position = SmallVector<unsigned, 8>;
using Replacements = std::map<StringRef, DerivationRef>;

/// The premises about the subject of \p D itself, rather than its operands.
ArrayRef<DerivationRef> sameSubject(const Derivation &D) {
  return ArrayRef(D.Premises).drop_front(D.By == Rule::NewM);
}
bool repeatsSubject(const Derivation &D) {
  return D.By == Rule::Join || D.By == Rule::NewM;
}

/// The member of \p D that has the strict type \p T.
DerivationRef select(const DerivationRef &D, TypeRef T) {
  if (D->By != Rule::Join)
    return D;
  return *find_if(D->Premises,
                  [&](const DerivationRef &P) { return P->Type == T; });
}

bool findTypedRedex(const Derivation &D, Position &At) {
  if (repeatsSubject(D))
    return any_of(sameSubject(D), [&](const DerivationRef &P) {
      return findTypedRedex(*P, At);
    });
  if (D.By != Rule::Omega && D.Subject->isRedex())
    return true;
  for (auto [I, Premise] : enumerate(D.Premises)) {
    At.push_back(I);
    if (findTypedRedex(*Premise, At))
      return true;
    At.pop_back();
  }
  return false;
}

struct Contractor {
  Context &Ctx;

  /// Puts derivations for the variables of \p D. Bodies have their own.
  DerivationRef substitute(const DerivationRef &D, const Replacements &By,
                           const Substitution &Terms) {
    if (D->By == Rule::Var)
      return select(By.at(D->Subject->Name), D->Type);
    SmallVector<DerivationRef, 2> Premises(D->Premises);
    for (DerivationRef &Premise : drop_begin(Premises, D->By == Rule::NewM))
      Premise = substitute(Premise, By, Terms);
    return derive(D->By, Ctx.Terms.substitute(D->Subject, Terms), D->Type,
                  Premises);
  }

  /// INVK over NEWM becomes the derivation of the body.
  DerivationRef contractCall(const Derivation &Call) {
    const Derivation &Object = *Call.Premises[0];
    const MethodDefinition &M =
        *Ctx.Classes.method(Object.Subject->Name, Call.Subject->Name);
    Replacements By{{"this", Object.Premises[1]}};
    for (auto [Param, Argument] : zip(M.Params, drop_begin(Call.Premises)))
      By[Param.Name.Text] = Argument;
    Substitution Terms;
    for (const auto &[Name, D] : By)
      Terms[Name] = D->Subject;
    return substitute(Object.Premises[0], By, Terms);
  }

  DerivationRef contractRoot(const Derivation &D) {
    TermRef E = D.Subject;
    switch (D.By) {
    case Rule::Fld: // FLD over NEWF becomes the derivation of the field.
      return D.Premises[0]
          ->Premises[*Ctx.Classes.fieldIndex(E->receiver()->Name, E->Name)];
    case Rule::Invk:
      return contractCall(D);
    case Rule::Cast:
      return select(D.Premises[0], D.Type);
    case Rule::If:
      return D.Premises[E->receiver()->Value ? 1 : 2];
    default:
      return derive(Rule::Const, contract(Ctx, E), D.Type);
    }
  }

  TermRef reduceAt(TermRef E, ArrayRef<unsigned> At) {
    if (At.empty())
      return contract(Ctx, E)->Plain;
    return Ctx.Terms.withOperand(E, At[0],
                                 reduceAt(E->Operands[At[0]], At.drop_front()));
  }

  DerivationRef reduceAt(const Derivation &D, ArrayRef<unsigned> At) {
    SmallVector<DerivationRef, 2> Premises(D.Premises);
    if (repeatsSubject(D)) {
      for (DerivationRef &Premise : drop_begin(Premises, D.By == Rule::NewM))
        Premise = reduceAt(*Premise, At);
    } else if (D.By != Rule::Omega) {
      if (At.empty())
        return contractRoot(D);
      Premises[At[0]] = reduceAt(*Premises[At[0]], At.drop_front());
    }
    return derive(D.By, reduceAt(D.Subject, At), D.Type, Premises);
  }
};

} // namespace

DerivationRef reduceDerivation(Context &Ctx, const DerivationRef &D) {
  Position At;
  return findTypedRedex(*D, At) ? Contractor{Ctx}.reduceAt(*D, At) : nullptr;
}

TermRef typedPart(TermContext &Terms, const Derivation &D) {
  if (D.By == Rule::Omega)
    return Terms.bottom();
  SmallVector<TermRef, 4> Parts;
  if (!repeatsSubject(D)) {
    for (const DerivationRef &Premise : D.Premises)
      Parts.push_back(typedPart(Terms, *Premise));
    return Terms.rebuild(D.Subject, Parts);
  }
  Parts.assign(D.By == Rule::NewM ? D.Subject->Operands.size() : 0,
               Terms.bottom());
  TermRef Part =
      D.By == Rule::NewM ? Terms.rebuild(D.Subject, Parts) : Terms.bottom();
  for (const DerivationRef &Premise : sameSubject(D))
    Part = join(Terms, Part, typedPart(Terms, *Premise));
  return Part;
}

} // namespace fjcheck::fj
