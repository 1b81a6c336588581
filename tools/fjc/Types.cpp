//===- Types.cpp - fjc subtype and fjc lambda -----------------------------===//

#include "Calculus/Guarded/Lambda.h"
#include "Calculus/Typing.h"
#include "Commands.h"
#include "Options.h"

using namespace llvm;
using namespace fjcheck;
using namespace fjcheck::fj;

namespace fjc {

Status subtype(StringRef Sub, StringRef Super) {
  Input In;
  bool HasClasses = options::Classes.getNumOccurrences();
  if (HasClasses)
    if (std::optional<Source> File = Source::read(options::Classes);
        !File || !In.load(*File))
      return Status::BadInput;
  const ClassTable *Known = HasClasses ? &In.Ctx.Classes : nullptr;
  TypeRef A = readType(In.Ctx.Types, {"T", Sub.str()}, Known);
  TypeRef B = readType(In.Ctx.Types, {"U", Super.str()}, Known);
  if (!A || !B)
    return Status::BadInput;
  // Without a table, no class is related to another, not even to Object.
  ClassHierarchy Flat;
  Subtyping Order(In.Ctx.Types, *(Known ? Known : &Flat), options::Fuel);
  Answer Found =
      options::Instantiate ? Order.instantiates(A, B) : Order.isSubtype(A, B);
  return announce(
      {Found, Found == Answer::Undecided ? "the search was cut short" : ""});
}

static Status checkInstance(TypeContext &Types, const GuardedTyping &Principal,
                            UnifierBudget &Budget) {
  TypeRef Goal = readType(Types, {"--type", options::Type}, nullptr);
  std::optional<Canonical> Wanted =
      Goal ? toCanonical(Types, Goal) : std::nullopt;
  if (Goal && !Wanted)
    reportError("--type is not a guarded type");
  if (!Wanted)
    return Status::BadInput;
  GuardedUnifier U(Budget);
  if (U.unify(U.renameApart(Principal).Type, *Wanted))
    return announce({});
  return announce(
      Decision::undecided("it does not unify with " + toString(Principal)));
}

Status lambda(StringRef Term) {
  Expected<LambdaTerm> M = parseLambda(Term);
  if (!M) {
    Source{"TERM", Term.str()}.report(M.takeError());
    return Status::BadInput;
  }
  Context Ctx;
  UnifierBudget Budget{Fuel(options::Fuel), !options::NoRepair};
  std::optional<GuardedTyping> Found = inferLambda(Ctx.Types, *M, Budget);
  if (Budget.Steps.isSpent() || (!Found && Budget.GaveUp))
    return announce(Decision::undecided());
  if (!Found)
    return announce(Decision::no("unification fails"));
  if (options::Type.getNumOccurrences())
    return checkInstance(Ctx.Types, *Found, Budget);
  Typing Erased{{}, erase(Ctx.Types, Found->Type)};
  for (const auto &[Name, Type] : Found->Env)
    Erased.Env[Name] = erase(Ctx.Types, Type);
  outs() << (options::Insertions ? toString(*Found) : toString(Erased)) << '\n';
  return Status::Yes;
}

} // namespace fjc
