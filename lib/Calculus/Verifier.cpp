//===- Verifier.cpp - Checks a derivation, rule by rule -------------------===//
//
// This is all that a `yes` must trust: it searches for nothing.
//
//===----------------------------------------------------------------------===//

#include "Calculus/Verifier.h"

using namespace llvm;

namespace fjcheck::fj {

static bool isStrict(TypeRef T) {
  return !T->is(TypeKind::Meet) && !T->is(TypeKind::Omega);
}

static SmallVector<TypeRef, 4> premiseTypes(const Derivation &D) {
  return to_vector<4>(
      map_range(D.Premises, [](const DerivationRef &P) { return P->Type; }));
}

/// The subject has the form \p Is, and premise i is about operand i.
static bool typesOperands(const Derivation &D, Form Is) {
  return D.Subject->Is == Is && isStrict(D.Type) &&
         equal(map_range(D.Premises,
                         [](const DerivationRef &P) { return P->Subject; }),
               D.Subject->Operands);
}

/// CAST: e : D ∩ σ, D <: C ⇒ (C) e : σ
static bool followsCast(Context &Ctx, const Derivation &D) {
  SmallVector<TypeRef, 4> Has = conjuncts(D.Premises[0]->Type);
  return is_contained(Has, D.Type) && any_of(Has, [&](TypeRef T) {
           return !classNamedBy(T).empty() &&
                  Ctx.Classes.isSubclass(classNamedBy(T), D.Subject->Name);
         });
}

/// IF: each branch that the condition's type allows has the type σ.
static bool followsIf(Context &Ctx, TypeRef Result, ArrayRef<TypeRef> Given) {
  if (Given[0]->is(TypeKind::Integer))
    return Given[Given[0]->value() ? 1 : 2] == Result;
  return widens(Ctx, Given[0], Ctx.Types.primitive("int")) &&
         Given[1] == Result && Given[2] == Result;
}

static bool followsRule(Context &Ctx, const Environment &Env,
                        const Derivation &D) {
  TermRef E = D.Subject;
  TypeRef T = D.Type;
  SmallVector<TypeRef, 4> Given = premiseTypes(D);
  auto IsWellCounted = [&] {
    return E->Is == Form::New &&
           Ctx.Classes.fields(E->Name).size() == E->Operands.size();
  };

  switch (D.By) {
  case Rule::Var: // x:φ ∈ Π, φ ≤ σ ⇒ x : σ
    return typesOperands(D, Form::Variable) && Env.contains(E->Name) &&
           is_contained(conjuncts(Env.at(E->Name)), T);
  case Rule::Omega: // e : ω
    return T->is(TypeKind::Omega) && Given.empty();
  case Rule::Join: // e : σi for all i, n ≥ 2 ⇒ e : σ1 ∩ … ∩ σn
    return Given.size() >= 2 && all_of(Given, isStrict) &&
           T == Ctx.Types.meet(Given) &&
           all_of(D.Premises,
                  [&](const DerivationRef &P) { return P->Subject == E; });
  case Rule::Fld: // e : ⟨f:σ⟩ ⇒ e.f : σ
    return typesOperands(D, Form::Field) &&
           Given[0] == Ctx.Types.field(E->Name, T);
  case Rule::Invk: // e : ⟨m:(φ1…φn)→σ⟩, ei : φi ⇒ e.m(e1…en) : σ
    return typesOperands(D, Form::Call) &&
           Given[0] ==
               Ctx.Types.method(E->Name, ArrayRef(Given).drop_front(), T);
  case Rule::Obj: // ei : φi for all i ⇒ new C(ē) : C
    return typesOperands(D, Form::New) && IsWellCounted() &&
           T == Ctx.Types.exactly(E->Name);
  case Rule::NewF: { // as OBJ, and φi = σ ⇒ new C(ē) : ⟨fi:σ⟩
    std::optional<size_t> I = Ctx.Classes.fieldIndex(E->Name, T->name());
    return typesOperands(D, Form::New) && IsWellCounted() && I &&
           isStrict(Given[*I]) && T == Ctx.Types.field(T->name(), Given[*I]);
  }
  case Rule::NewM: { // {this:ψ, xi:φi} ⊢ b : σ, new C(ē) : ψ ⇒ ⟨m:(φ1…φn)→σ⟩
    const MethodDefinition *M = Ctx.Classes.method(E->Name, T->name());
    return IsWellCounted() && M && T->is(TypeKind::Method) &&
           T->params().size() == M->Params.size() && Given.size() == 2 &&
           D.Premises[0]->Subject == M->Body->Plain &&
           Given[0] == T->result() && isStrict(Given[0]) &&
           D.Premises[1]->Subject == E;
  }
  case Rule::Cast:
    return typesOperands(D, Form::Cast) && followsCast(Ctx, D);
  case Rule::Const:
    return E->isConstant() && Given.empty() &&
           widens(Ctx, typeOfConstant(Ctx.Types, E), T);
  case Rule::Op: {
    TypeRef Least = typesOperands(D, Form::Operator)
                        ? typeOfOperation(Ctx, E->Name, Given[0], Given[1])
                        : nullptr;
    return Least && widens(Ctx, Least, T);
  }
  case Rule::If:
    return typesOperands(D, Form::If) && followsIf(Ctx, T, Given);
  }
  llvm_unreachable("unknown rule");
}

/// \p Valid holds the steps already checked in \p Env.
static const Derivation *findInvalidStep(Context &Ctx, const Environment &Env,
                                         const Derivation &D,
                                         DenseSet<const Derivation *> &Valid) {
  if (!Valid.insert(&D).second)
    return nullptr;
  if (!followsRule(Ctx, Env, D))
    return &D;
  ArrayRef<DerivationRef> Premises = D.Premises;
  if (D.By == Rule::NewM) {
    const MethodDefinition &M =
        *Ctx.Classes.method(D.Subject->Name, D.Type->name());
    if (const Derivation *Invalid =
            findInvalidStep(Ctx, bodyEnvironment(D, M), *Premises.front()))
      return Invalid;
    Premises = Premises.drop_front();
  }
  for (const DerivationRef &Premise : Premises)
    if (const Derivation *Invalid = findInvalidStep(Ctx, Env, *Premise, Valid))
      return Invalid;
  return nullptr;
}

const Derivation *findInvalidStep(Context &Ctx, const Environment &Env,
                                  const Derivation &D) {
  DenseSet<const Derivation *> Valid;
  return findInvalidStep(Ctx, Env, D, Valid);
}

} // namespace fjcheck::fj
