//===- Search.cpp - Type checking in the intersection system --------------===//
//
// INVK must guess the types of the arguments, and NEWM that of `this`. The
// search guesses nothing: it types the body first, and each use of a parameter
// types the argument at what that use demands. The parameter's type is the
// intersection of its uses. So the search follows head reduction, and by the
// approximation theorem finds a derivation if there is one.
//
//===----------------------------------------------------------------------===//

#include "Calculus/Search.h"
#include "Calculus/Divergence.h"
#include "Calculus/Printer.h"
#include "Calculus/Reduction.h"
#include "Calculus/Verifier.h"
#include "llvm/Support/SaveAndRestore.h"
#include <deque>

using namespace llvm;

namespace fjcheck::fj {
namespace {

struct Binding;
using Scope = SmallVector<std::pair<StringRef, Binding *>, 4>;

/// What a variable stands for: a given type, or a term and its uses so far.
struct Binding {
  TypeRef Given = nullptr;
  TermRef Value = nullptr;
  const Scope *In = nullptr;
  SmallVector<DerivationRef, 1> Uses;
};

/// A strict type with holes for the parameters of the calls in progress.
struct Demand {
  enum class Kind : uint8_t {
    Anything, ///< Any strict type.
    Head,     ///< A class or a primitive.
    Exactly,  ///< Type.
    Member,   ///< The field or call Selection, with a result that meets Rest.
  };
  Kind Is;
  TypeRef Type = nullptr;
  TermRef Selection = nullptr;
  ArrayRef<Binding *> Arguments;
  const Demand *Rest = nullptr;

  static Demand exactly(TypeRef T) { return {Kind::Exactly, T}; }
};

class Search {
public:
  Search(Context &Ctx, Fuel &Steps, Strength Least, unsigned DepthLimit)
      : Ctx(Ctx), Steps(Steps), Least(Least), DepthLimit(DepthLimit) {}

  /// Why the latest attempt failed.
  std::string Failure;
  /// Some attempt was abandoned, so that failure proves nothing.
  bool TooDeep = false, Incomplete = false;

  DerivationRef run(const Environment &Env, TermRef E, TypeRef Goal) {
    Scope Free;
    for (auto [Name, Type] : Env)
      Free.emplace_back(Name, bind({Type}));
    Binding *Whole = bind({nullptr, E, &Free});
    if (!(Goal ? useAt(*Whole, Goal)
               : bool(use(*Whole, {Demand::Kind::Anything}))))
      return nullptr;
    return close(*Whole, /*OmegaIsSafe=*/false);
  }

private:
  Binding *bind(Binding New) { return &Bindings.emplace_back(std::move(New)); }

  DerivationRef fail(std::string Why) {
    Failure = std::move(Why);
    return nullptr;
  }

  DerivationRef type(TermRef E, const Scope &In, const Demand &D) {
    SaveAndRestore Nested(Depth, Depth + 1);
    TooDeep |= Depth > DepthLimit;
    if (Depth > DepthLimit || !Steps.spend())
      return nullptr;
    switch (E->Is) {
    case Form::Variable:
      return typeVariable(E, In, D);
    case Form::Field:
    case Form::Call:
      return typeSelection(E, In, D);
    case Form::New:
      return typeNew(E, In, D);
    case Form::Cast:
      return typeCast(E, In, D);
    case Form::Operator:
      return typeOperator(E, In, D);
    case Form::If:
      return typeIf(E, In, D);
    case Form::Bottom:
      return fail("⊥ has no type but omega");
    default:
      return conclude(Rule::Const, E, typeOfConstant(Ctx.Types, E), D, {});
    }
  }

  /// Types the value of \p B for one more use.
  DerivationRef use(Binding &B, const Demand &D) {
    for (const DerivationRef &Old : B.Uses)
      if (D.Is != Demand::Kind::Member && meets(Old->Type, D))
        return Old;
    DerivationRef New = type(B.Value, *B.In, D);
    if (New) {
      B.Uses.push_back(New);
      Trail.push_back(&B);
    }
    return New;
  }

  bool useAt(Binding &B, TypeRef Intersection) {
    return all_of(conjuncts(Intersection),
                  [&](TypeRef T) { return bool(use(B, Demand::exactly(T))); });
  }

  /// ω, JOIN: the value of \p B has the intersection of its uses.
  DerivationRef close(Binding &B, bool OmegaIsSafe) {
    bool AllowsOmega =
        Least == Strength::Any || (Least == Strength::OmegaSafe && OmegaIsSafe);
    if (B.Uses.empty() && !AllowsOmega && !use(B, {Demand::Kind::Anything}))
      return nullptr;
    return deriveAll(Ctx.Types, B.Value, B.Uses);
  }

  DerivationRef unused(TermRef E, const Scope &In, bool OmegaIsSafe = false) {
    return close(*bind({nullptr, E, &In}), OmegaIsSafe);
  }

  /// The known type \p T fills the holes of \p D, and the arguments have them.
  bool meets(TypeRef T, const Demand &D) {
    if (D.Is == Demand::Kind::Exactly)
      return T == D.Type;
    if (D.Is != Demand::Kind::Member)
      return D.Is == Demand::Kind::Anything || !classNamedBy(T).empty();
    TypeKind Kind =
        D.Selection->Is == Form::Field ? TypeKind::Field : TypeKind::Method;
    if (!T->is(Kind) || T->name() != D.Selection->Name ||
        T->params().size() != D.Arguments.size() ||
        !meets(T->result(), *D.Rest))
      return false;
    return all_of(zip(D.Arguments, T->params()), [&](auto Pair) {
      auto [Argument, Param] = Pair;
      return (Least != Strength::Strong || !Param->is(TypeKind::Omega)) &&
             useAt(*Argument, Param);
    });
  }

  /// VAR
  DerivationRef typeVariable(TermRef E, const Scope &In, const Demand &D) {
    const auto *Entry =
        find_if(In, [&](const auto &Each) { return Each.first == E->Name; });
    if (Entry == In.end())
      return fail(quote(E) + " has no type");
    Binding &B = *Entry->second;
    if (!B.Given) {
      DerivationRef Value = use(B, D);
      return Value ? derive(Rule::Var, E, Value->Type) : nullptr;
    }
    for (TypeRef T : conjuncts(B.Given)) {
      size_t Mark = Trail.size();
      if (meets(T, D))
        return derive(Rule::Var, E, T);
      while (Trail.size() > Mark)
        Trail.pop_back_val()->Uses.pop_back();
    }
    return fail(quote(E) + " has only the type " + quote(B.Given) +
                ", which does not serve " + describe(D));
  }

  static std::string describe(const Demand &D) {
    if (D.Is == Demand::Kind::Member)
      return "for " + quote(D.Selection);
    return D.Is == Demand::Kind::Exactly ? "as " + quote(D.Type) : "here";
  }

  /// FLD, INVK
  DerivationRef typeSelection(TermRef E, const Scope &In, const Demand &D) {
    SmallVector<Binding *, 4> Arguments;
    for (TermRef Argument : E->arguments())
      Arguments.push_back(bind({nullptr, Argument, &In}));
    SmallVector<DerivationRef, 2> Premises{type(
        E->receiver(), In, {Demand::Kind::Member, nullptr, E, Arguments, &D})};
    if (!Premises.back())
      return nullptr;
    for (Binding *Argument : Arguments)
      Premises.push_back(deriveAll(Ctx.Types, Argument->Value, Argument->Uses));
    return derive(E->Is == Form::Field ? Rule::Fld : Rule::Invk, E,
                  Premises[0]->Type->result(), Premises);
  }

  DerivationRef typeNew(TermRef E, const Scope &In, const Demand &D) {
    if (D.Is == Demand::Kind::Member)
      return D.Selection->Is == Form::Field
                 ? typeField(E, In, D.Selection->Name, *D.Rest)
                 : typeMethod(E, In, D.Selection->Name, D.Arguments, *D.Rest);
    if (D.Type && D.Type->is(TypeKind::Field))
      return typeField(E, In, D.Type->name(),
                       Demand::exactly(D.Type->result()));
    if (D.Type && D.Type->is(TypeKind::Method)) {
      SmallVector<Binding *, 4> Params;
      for (TypeRef Param : D.Type->params())
        Params.push_back(bind({Param}));
      return typeMethod(E, In, D.Type->name(), Params,
                        Demand::exactly(D.Type->result()));
    }
    TypeRef Class = Ctx.Types.exactly(E->Name);
    if (!meets(Class, D))
      return fail("an object of class " + quote(Class) +
                  " does not have the type " + quote(D.Type));
    return construct(Rule::Obj, E, In, Class,
                     SmallVector<DerivationRef, 2>(E->Operands.size()));
  }

  /// OBJ, NEWF: fills in the premises about the fields that nothing demands.
  DerivationRef construct(Rule By, TermRef E, const Scope &In, TypeRef T,
                          SmallVector<DerivationRef, 2> Premises) {
    for (auto [Premise, Operand] : zip(Premises, E->Operands)) {
      if (!Premise)
        Premise = unused(Operand, In);
      if (!Premise)
        return nullptr;
    }
    return derive(By, E, T, Premises);
  }

  DerivationRef notUnderstood(Form Is, StringRef Member, TermRef Object,
                              size_t Arguments) {
    return fail(explainStuck(Ctx.Terms.make(
        Is, Member, SmallVector<TermRef>(Arguments + 1, Object))));
  }

  /// NEWF
  DerivationRef typeField(TermRef E, const Scope &In, StringRef Name,
                          const Demand &Result) {
    std::optional<size_t> I = Ctx.Classes.fieldIndex(E->Name, Name);
    if (!I)
      return notUnderstood(Form::Field, Name, E, 0);
    SmallVector<DerivationRef, 2> Premises(E->Operands.size());
    Premises[*I] = type(E->Operands[*I], In, Result);
    if (!Premises[*I])
      return nullptr;
    return construct(Rule::NewF, E, In,
                     Ctx.Types.field(Name, Premises[*I]->Type), Premises);
  }

  /// NEWM
  DerivationRef typeMethod(TermRef E, const Scope &In, StringRef Name,
                           ArrayRef<Binding *> Arguments,
                           const Demand &Result) {
    const MethodDefinition *M = Ctx.Classes.method(E->Name, Name);
    if (!M || M->Params.size() != Arguments.size())
      return notUnderstood(Form::Call, Name, E, Arguments.size());
    Binding *This = bind({nullptr, E, &In});
    Scope Inner{{"this", This}};
    for (auto [Param, Argument] : zip(M->Params, Arguments))
      Inner.emplace_back(Param.Name.Text, Argument);
    DerivationRef Body = type(M->Body->Plain, Inner, Result);
    DerivationRef Self = Body ? close(*This, /*OmegaIsSafe=*/false) : nullptr;
    if (!Self)
      return nullptr;
    SmallVector<TypeRef, 4> Params;
    for (Binding *Argument : Arguments) {
      DerivationRef All =
          Argument->Given ? nullptr : close(*Argument, /*OmegaIsSafe=*/true);
      if (!Argument->Given && !All)
        return nullptr;
      Params.push_back(All ? All->Type : Argument->Given);
    }
    return derive(Rule::NewM, E, Ctx.Types.method(Name, Params, Body->Type),
                  {Body, Self});
  }

  /// CAST
  DerivationRef typeCast(TermRef E, const Scope &In, const Demand &D) {
    Binding &Operand = *bind({nullptr, E->receiver(), &In});
    DerivationRef Class = use(Operand, {Demand::Kind::Head});
    if (!Class)
      return nullptr;
    if (StringRef Name = classNamedBy(Class->Type);
        !Ctx.Classes.isSubclass(Name, E->Name))
      return fail(explainStuck(
          Ctx.Terms.withOperand(E, 0, Ctx.Terms.make(Form::New, Name))));
    DerivationRef Result = use(Operand, D);
    return Result ? derive(Rule::Cast, E, Result->Type,
                           close(Operand, /*OmegaIsSafe=*/false))
                  : nullptr;
  }

  /// CONST, OP: \p E has the type \p Exact, and the primitives above it.
  DerivationRef conclude(Rule By, TermRef E, TypeRef Exact, const Demand &D,
                         ArrayRef<DerivationRef> Premises) {
    if (D.Is == Demand::Kind::Member || (D.Type && !widens(Ctx, Exact, D.Type)))
      return fail("a value of type " + quote(Exact) + " does not serve " +
                  describe(D));
    return derive(By, E, D.Type ? D.Type : Exact, Premises);
  }

  DerivationRef typeOperator(TermRef E, const Scope &In, const Demand &D) {
    DerivationRef A = type(E->Operands[0], In, {Demand::Kind::Head});
    DerivationRef B =
        A ? type(E->Operands[1], In, {Demand::Kind::Head}) : nullptr;
    if (!B)
      return nullptr;
    if (TypeRef Exact = typeOfOperation(Ctx, E->Name, A->Type, B->Type))
      return conclude(Rule::Op, E, Exact, D, {A, B});
    return fail("'" + E->Name.str() + "' does not apply to " + quote(A->Type) +
                " and " + quote(B->Type));
  }

  /// IF
  DerivationRef typeIf(TermRef E, const Scope &In, const Demand &D) {
    DerivationRef Condition = type(E->receiver(), In, {Demand::Kind::Head});
    if (!Condition)
      return nullptr;
    if (!widens(Ctx, Condition->Type, Ctx.Types.primitive("int")))
      return fail("the condition has the type " + quote(Condition->Type));
    bool IsKnown = Condition->Type->is(TypeKind::Integer);
    size_t Taken = IsKnown && !Condition->Type->value() ? 2 : 1,
           Other = 3 - Taken;
    SmallVector<DerivationRef, 3> Premises(3, Condition);
    Premises[Taken] = type(E->Operands[Taken], In, D);
    if (!Premises[Taken])
      return nullptr;
    TypeRef T = Premises[Taken]->Type;
    Premises[Other] = IsKnown
                          ? unused(E->Operands[Other], In, /*OmegaIsSafe=*/true)
                          : type(E->Operands[Other], In, Demand::exactly(T));
    if (Premises[Other])
      return derive(Rule::If, E, T, Premises);
    // Another type for the first branch might have suited both.
    Incomplete |= !IsKnown && D.Is != Demand::Kind::Exactly;
    return nullptr;
  }

  Context &Ctx;
  Fuel &Steps;
  Strength Least;
  unsigned DepthLimit, Depth = 0;
  std::deque<Binding> Bindings;
  /// The bindings that gained a use, so that a failed choice can be undone.
  SmallVector<Binding *> Trail;
};

/// A loop in the part of \p E that the strict type \p Goal is about.
TermRef findLoopWithin(Context &Ctx, TermRef E, TypeRef Goal) {
  if (TermRef Loop = findHeadLoop(Ctx, E))
    return Loop;
  if (!Goal || !Goal->hasResult())
    return nullptr;
  // A variable may be replaced by anything, so a loop is one for all arguments.
  SmallVector<TermRef, 4> Operands{E};
  for (size_t I = 0; I < Goal->params().size(); ++I)
    Operands.push_back(Ctx.Terms.variable("$" + std::to_string(E->Depth) + "_" +
                                          std::to_string(I)));
  Form Is = Goal->is(TypeKind::Field) ? Form::Field : Form::Call;
  return findLoopWithin(Ctx, Ctx.Terms.make(Is, Goal->name(), Operands),
                        Goal->result());
}

/// Explains why a search that ran out of fuel could never have ended.
TermRef findWitness(Context &Ctx, const Environment &Env, TermRef E,
                    TypeRef Goal, Strength Least) {
  TermRef Loop = nullptr;
  for (TypeRef Strict :
       Goal ? conjuncts(Goal) : SmallVector<TypeRef, 4>{nullptr})
    Loop = Loop ? Loop : findLoopWithin(Ctx, E, Strict);
  // Strong derivations are for strongly normalising terms, and ω-safe ones in
  // an ω-safe environment for normalising terms.
  if (!Loop && Least == Strength::Strong)
    findSubterm(
        E, [&](TermRef Part) { return (Loop = findNormalLoop(Ctx, Part)); });
  bool IsSimple =
      all_of(Env, [](const auto &Entry) { return rankOf(Entry.second) == 0; });
  if (!Loop && Least == Strength::OmegaSafe && IsSimple)
    Loop = findNormalLoop(Ctx, E);
  return Loop;
}

} // namespace

Typability checkIntersection(Context &Ctx, const Environment &Env, TermRef E,
                             TypeRef Goal, uint64_t Steps, Strength Least) {
  Fuel Left(Steps);
  // Deepening keeps an endless choice from starving the next.
  for (unsigned Limit : {MaxDepth / 256, MaxDepth / 16, MaxDepth}) {
    Search Attempt(Ctx, Left, Least, Limit);
    if (DerivationRef Proof = Attempt.run(Env, E->Plain, Goal)) {
      if (findInvalidStep(Ctx, Env, *Proof))
        return {Decision::undecided(
            "internal error: the derivation found is invalid")};
      return {{}, Proof};
    }
    if (Left.isSpent())
      break;
    if (Attempt.TooDeep)
      continue;
    return {Attempt.Incomplete ? Decision::undecided(Attempt.Failure)
                               : Decision::no(Attempt.Failure)};
  }
  if (TermRef Loop = findWitness(Ctx, Env, E, Goal, Least))
    return {Decision::no(explainLoop(Loop))};
  return {Left.isSpent()
              ? Decision::undecided()
              : Decision::undecided("the derivation would be too deep")};
}

TypeRef toIntersectionType(TypeContext &Types, TypeRef T) {
  if (T->is(TypeKind::Omega) || T->is(TypeKind::Variable) ||
      !classNamedBy(T).empty())
    return T;
  if (!T->is(TypeKind::Meet) && !T->is(TypeKind::Field) &&
      !T->is(TypeKind::Method))
    return nullptr;
  SmallVector<TypeRef, 4> Operands, Members;
  for (TypeRef Operand : T->operands())
    Operands.push_back(toIntersectionType(Types, Operand));
  if (is_contained(Operands, nullptr) || Operands.back()->is(TypeKind::Omega))
    return nullptr;
  if (T->is(TypeKind::Meet))
    return Types.meet(Operands);
  for (TypeRef Result : conjuncts(Operands.back())) {
    Operands.back() = Result;
    Members.push_back(Types.rebuild(T, Operands));
  }
  return Types.meet(Members);
}

} // namespace fjcheck::fj
