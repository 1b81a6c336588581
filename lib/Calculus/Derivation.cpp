//===- Derivation.cpp - Proofs in the intersection system -----------------===//

#include "Calculus/Derivation.h"
#include "Calculus/Printer.h"
#include "Calculus/Reduction.h"
#include "llvm/ADT/StringExtras.h"

using namespace llvm;

namespace fjcheck::fj {

DerivationRef derive(Rule By, TermRef Subject, TypeRef Type,
                     ArrayRef<DerivationRef> Premises) {
  return std::make_shared<Derivation>(
      Derivation{By, Subject, Type, SmallVector<DerivationRef, 2>(Premises)});
}

DerivationRef deriveAll(TypeContext &Types, TermRef Subject,
                        ArrayRef<DerivationRef> Members) {
  SmallVector<TypeRef, 4> Strict;
  SmallVector<DerivationRef, 4> Distinct;
  for (const DerivationRef &D : Members) {
    if (is_contained(Strict, D->Type))
      continue;
    Strict.push_back(D->Type);
    Distinct.push_back(D);
  }
  if (Distinct.size() == 1)
    return Distinct.front();
  return derive(Distinct.empty() ? Rule::Omega : Rule::Join, Subject,
                Types.meet(Strict), Distinct);
}

Environment bodyEnvironment(const Derivation &D, const MethodDefinition &M) {
  Environment Env{{"this", D.Premises[1]->Type}};
  for (auto [Param, Type] : zip(M.Params, D.Type->params()))
    Env[Param.Name.Text] = Type;
  return Env;
}

/// Visits each step once, however many others share it.
static void forEachStep(const Derivation &Root,
                        function_ref<void(const Derivation &)> Visit) {
  DenseSet<const Derivation *> Seen;
  for (std::vector<const Derivation *> Work{&Root}; !Work.empty();) {
    const Derivation *D = Work.back();
    Work.pop_back();
    Visit(*D);
    for (const DerivationRef &Premise : D->Premises)
      if (Seen.insert(Premise.get()).second)
        Work.push_back(Premise.get());
  }
}

Strength strengthOf(const Derivation &Root) {
  Strength Result = Root.By == Rule::Omega ? Strength::Any : Strength::Strong;
  forEachStep(Root, [&](const Derivation &D) {
    for (auto [I, Premise] : enumerate(D.Premises)) {
      bool MayBeUnused = (D.By == Rule::Invk || D.By == Rule::If) && I > 0;
      if (Premise->By == Rule::Omega)
        Result =
            std::min(Result, MayBeUnused ? Strength::OmegaSafe : Strength::Any);
    }
  });
  return Result;
}

static unsigned rankOf(TypeRef T, DenseMap<TypeRef, unsigned> &Known) {
  if (auto It = Known.find(T); It != Known.end())
    return It->second;
  unsigned Rank = 0;
  if (T->is(TypeKind::Meet) || T->is(TypeKind::Omega)) {
    for (TypeRef Member : T->operands())
      Rank = std::max(Rank, rankOf(Member, Known));
    ++Rank;
  } else if (T->hasResult()) {
    Rank = rankOf(T->result(), Known);
    // A strict parameter that is not simple counts as an intersection of one.
    for (TypeRef Param : T->params())
      if (unsigned Inner = rankOf(Param, Known))
        Rank = std::max(Rank, (Inner | 1) + 1);
  }
  return Known[T] = Rank;
}

unsigned rankOf(TypeRef T) {
  DenseMap<TypeRef, unsigned> Known;
  return rankOf(T, Known);
}

unsigned rankOf(const Derivation &Root) {
  DenseMap<TypeRef, unsigned> Known;
  unsigned Rank = 0;
  forEachStep(Root, [&](const Derivation &D) {
    Rank = std::max(Rank, rankOf(D.Type, Known));
  });
  return Rank;
}

static void print(raw_ostream &OS, const ClassTable &Classes,
                  const Derivation &D, unsigned Depth, StringRef Assumptions) {
  static constexpr StringLiteral Names[] = {"VAR",  "OMEGA", "JOIN", "FLD",
                                            "INVK", "OBJ",   "NEWF", "NEWM",
                                            "CAST", "CONST", "OP",   "IF"};
  constexpr unsigned MaxIndent = 100;
  OS.indent(2 * std::min(Depth, MaxIndent));
  if (Depth > MaxIndent)
    OS << '[' << Depth << "] ";
  OS << Names[static_cast<size_t>(D.By)] << ' ' << Assumptions
     << toString(D.Subject, 200) << " : " << abridge(D.Type) << '\n';
  for (auto [I, Premise] : enumerate(D.Premises)) {
    SmallVector<std::string> Entries;
    if (D.By == Rule::NewM && I == 0)
      for (auto [Name, Type] :
           bodyEnvironment(D, *Classes.method(D.Subject->Name, D.Type->name())))
        Entries.push_back(Name.str() + ": " + abridge(Type));
    print(OS, Classes, *Premise, Depth + 1,
          Entries.empty() ? "" : "{" + llvm::join(Entries, ", ") + "} |- ");
  }
}

void print(raw_ostream &OS, const ClassTable &Classes, const Derivation &D) {
  print(OS, Classes, D, 0, "");
}

StringRef classNamedBy(TypeRef T) {
  if (T->is(TypeKind::Class) || T->is(TypeKind::Primitive))
    return T->name();
  if (T->is(TypeKind::Integer))
    return "int";
  return T->is(TypeKind::Text) ? "string" : "";
}

TermRef constantOf(TermContext &Terms, TypeRef T) {
  if (T->is(TypeKind::Integer))
    return Terms.integer(T->value());
  return T->is(TypeKind::Text) ? Terms.make(Form::Text, T->name()) : nullptr;
}

TypeRef typeOfConstant(TypeContext &Types, TermRef Constant) {
  return Constant->isNumber() ? Types.integer(Constant->Value)
                              : Types.text(Constant->Name);
}

TypeRef typeOfOperation(Context &Ctx, StringRef Op, TypeRef A, TypeRef B) {
  // A primitive type stands in as the value most likely to be stuck.
  auto Sample = [&](TypeRef T) {
    if (!T->is(TypeKind::Primitive))
      return constantOf(Ctx.Terms, T);
    return T->name() == "string" ? Ctx.Terms.make(Form::Text, "")
                                 : Ctx.Terms.integer(0);
  };
  TermRef X = Sample(A), Y = Sample(B);
  TermRef Result =
      X && Y ? contract(Ctx, Ctx.Terms.make(Form::Operator, Op, {X, Y}))
             : nullptr;
  if (!Result)
    return nullptr;
  if (A->is(TypeKind::Primitive) || B->is(TypeKind::Primitive))
    return Ctx.Types.primitive(classOf(Result));
  return typeOfConstant(Ctx.Types, Result);
}

bool widens(Context &Ctx, TypeRef Least, TypeRef T) {
  return Least == T ||
         (T->is(TypeKind::Primitive) &&
          Subtyping(Ctx.Types, Ctx.Classes).isSubtype(Least, T) == Answer::Yes);
}

} // namespace fjcheck::fj
