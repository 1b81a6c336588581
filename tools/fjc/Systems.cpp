//===- Systems.cpp - fjc check and fjc infer, in the reference systems ----===//

#include "Calculus/Guarded/Check.h"
#include "Calculus/Guarded/Delays.h"
#include "Calculus/Guarded/Inference.h"
#include "Calculus/Nominal.h"
#include "Calculus/Printer.h"
#include "Calculus/Search.h"
#include "Calculus/Simple.h"
#include "Commands.h"
#include "Options.h"

using namespace llvm;
using namespace fjcheck;
using namespace fjcheck::fj;

namespace fjc {

static bool requireTypedVariables(const Input &In) {
  return In.requireExpression() &&
         In.requireBound(In.Env, "--env can give it a type");
}

static bool anyPart(TypeRef T, function_ref<bool(TypeRef)> Test) {
  return Test(T) || any_of(T->operands(),
                           [&](TypeRef Part) { return anyPart(Part, Test); });
}

static void printDerivation(Input &In, DerivationRef Proof) {
  // The first derivation found leaves untyped all that it can.
  for (Strength Wanted : {Strength::Strong, Strength::OmegaSafe})
    if (strengthOf(*Proof) < Wanted)
      if (Typability Better = checkIntersection(
              In.Ctx, In.Env, In.Main, Proof->Type, options::Fuel, Wanted);
          Better.Proof)
        Proof = Better.Proof;
  print(outs(), In.Ctx.Classes, *Proof);
  static constexpr StringLiteral Words[] = {"neither strong nor omega-safe",
                                            "omega-safe, not strong", "strong"};
  outs() << Words[static_cast<size_t>(strengthOf(*Proof))] << "; rank "
         << rankOf(*Proof) << '\n';
}

Status typeByIntersections(Input &In) {
  auto Convert = [&](TypeRef T) { return toIntersectionType(In.Ctx.Types, T); };
  if (!requireTypedVariables(In) ||
      !In.convertTypes("classes, primitives, variables, members, '&', and "
                       "'omega' but not as a result",
                       Convert))
    return Status::BadInput;
  static constexpr Strength Strengths[] = {Strength::Any, Strength::OmegaSafe,
                                           Strength::Strong};
  Strength Least = Strengths[static_cast<size_t>(options::Require.getValue())];
  Typability Found =
      checkIntersection(In.Ctx, In.Env, In.Main, In.Goal, options::Fuel, Least);
  Status Answer = announce(Found);
  if (Found.Proof && options::Derivation)
    printDerivation(In, Found.Proof);
  else if (Found.Proof && !In.Goal)
    outs() << abridge(Found.Proof->Type) << '\n';
  return Answer;
}

static Status list(const Typings &Found) {
  for (const Typing &T : Found.All)
    outs() << toString(T) << '\n';
  return Found.isYes() ? Status::Yes : announce(Found);
}

/// Inference finds its own environment, so one that is given would be ignored.
static bool requireNoEnvironment(const Input &In) {
  bool IsGiven = any_of(In.Env, [](const auto &Entry) {
    return !Entry.second->is(TypeKind::Omega);
  });
  if (IsGiven)
    reportError("in this system, types in --env need a --type");
  return !IsGiven && In.requireExpression();
}

Status typeSimply(Input &In) {
  Recursion Mode =
      options::TypeSystem == System::PTS ? Recursion::Unfold : Recursion::Cut;
  if (!In.Goal)
    return requireNoEnvironment(In)
               ? list(inferSimple(In.Ctx, In.Main, Mode, options::Fuel))
               : Status::BadInput;
  auto IsForeign = [](TypeRef T) {
    return !is_contained({TypeKind::Class, TypeKind::Primitive,
                          TypeKind::Variable, TypeKind::Field,
                          TypeKind::Method},
                         T->kind());
  };
  auto Convert = [&](TypeRef T) { return anyPart(T, IsForeign) ? nullptr : T; };
  if (!requireTypedVariables(In) ||
      !In.convertTypes("classes, primitives, variables and members", Convert))
    return Status::BadInput;
  return announce(
      checkSimple(In.Ctx, In.Env, In.Main, In.Goal, Mode, options::Fuel));
}

Status typeGuardedly(Input &In) {
  if (!In.Goal)
    return requireNoEnvironment(In)
               ? list(inferGuarded(In.Ctx, In.Main, options::Fuel))
               : Status::BadInput;
  bool Intersections = options::Intersections;
  auto Convert = [&](TypeRef T) {
    Intersections |=
        anyPart(T, [](TypeRef Part) { return Part->is(TypeKind::Meet); });
    return all_of(conjuncts(T),
                  [&](TypeRef Each) {
                    return Delays(In.Ctx.Types).isWellFormed(Each);
                  }) &&
                   !T->is(TypeKind::Omega)
               ? T
               : nullptr;
  };
  if (!requireTypedVariables(In) ||
      !In.convertTypes("classes, primitives, variables, members, '&' in "
                       "parameters, and 'mu' with its variable under 'later'",
                       Convert))
    return Status::BadInput;
  return announce(checkGuarded(In.Ctx, In.Env, In.Main, In.Goal, Intersections,
                               options::Fuel));
}

Status typeNominally(Input &In) {
  auto Convert = [](TypeRef T) {
    return is_contained(
               {TypeKind::Class, TypeKind::Subclass, TypeKind::Primitive},
               T->kind())
               ? T
               : nullptr;
  };
  if (((In.Main || In.Goal) && !requireTypedVariables(In)) ||
      !In.convertTypes("classes and primitives", Convert))
    return Status::BadInput;
  StringRef Class;
  Error Fault = checkNominal(In.Ctx.Classes);
  if (!Fault && In.Main)
    Fault = inferNominal(In.Ctx.Classes, In.Env, In.Main).moveInto(Class);
  if (Fault) {
    In.report(std::move(Fault));
    return announce(Decision::no("the program is not well typed"));
  }
  if (In.Goal && !In.Ctx.Classes.isSubclass(Class, In.Goal->name()))
    return announce(Decision::no("its type is '" + Class.str() + "'"));
  if (In.Goal || !In.Main)
    return announce({});
  outs() << Class << '\n';
  return Status::Yes;
}

} // namespace fjc
