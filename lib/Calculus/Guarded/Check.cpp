//===- Check.cpp - Type checking in FJ•μ ----------------------------------===//
//
// The rules are read upwards. Where one needs a type that its conclusion does
// not show, the candidates are the classes and the parts of the goal, delayed.
//
//===----------------------------------------------------------------------===//

#include "Calculus/Guarded/Check.h"
#include "Calculus/Guarded/Delays.h"
#include "Calculus/Guarded/Inference.h"
#include "Calculus/Reduction.h"
#include "llvm/ADT/SetVector.h"

using namespace llvm;

namespace fjcheck::fj {
namespace {

/// (τ1,…,τn)→ρ, which the bodies of Class may assume one step later.
struct ClassType {
  StringRef Class;
  std::vector<TypeRef> Fields;
  TypeRef Method;
};

/// Σ;Γ. Inside a body, `this` has the last class type of Σ.
struct Assumptions {
  std::vector<ClassType> Sigma;
  Environment Gamma;
  DenseMap<std::pair<TermRef, TypeRef>, bool> Known{};
};

class RuleSearch {
public:
  RuleSearch(Context &Ctx, Fuel &Steps)
      : Ctx(Ctx), Steps(Steps), Algebra(Ctx.Types) {}

  /// How many class types Σ may hold for one class.
  size_t Width = 1;
  TermRef Unsupported = nullptr;

  bool run(const Environment &Env, TermRef E, TypeRef Goal) {
    Assumptions Top;
    for (auto [Name, Type] : Env)
      addCandidates(Top.Gamma[Name] = Algebra.canonical(Type));
    Goal = Algebra.canonical(Goal);
    addCandidates(Goal);
    for (const ClassDefinition &C : Ctx.Classes.definitions())
      addCandidates(Ctx.Types.exactly(C.Name.Text));
    for (StringRef Name : {"int", "bool", "string"})
      addCandidates(Ctx.Types.primitive(Name));
    addCandidates(Ctx.Types.exactly("Object"));
    return has(Top, E, Goal);
  }

private:
  void addCandidates(TypeRef T) {
    constexpr unsigned MaxExtraDelay = 2;
    TypeRef Delayed = T;
    for (unsigned I = 0; I <= MaxExtraDelay && !T->openBinders();
         ++I, Delayed = Algebra.delay(Delayed))
      Candidates.insert(Delayed);
    if (T->is(TypeKind::Mu) && !Unfolded.insert(T).second)
      return;
    for (TypeRef Part : Ctx.Types.unfold(T)->operands())
      addCandidates(Part);
  }

  bool has(Assumptions &In, TermRef E, TypeRef T) {
    if (auto It = In.Known.find({E, T}); It != In.Known.end())
      return It->second;
    bool Holds = Steps.spend() && hasByRule(In, E, T);
    return In.Known[{E, T}] = Holds;
  }

  bool isTypable(Assumptions &In, TermRef E) {
    return any_of(Candidates, [&](TypeRef T) { return has(In, E, T); });
  }

  bool hasByRule(Assumptions &In, TermRef E, TypeRef T) {
    if (T->is(TypeKind::Meet)) // JOIN
      return all_of(T->operands(),
                    [&](TypeRef Member) { return has(In, E, Member); });
    if (E->isConstant())
      return Algebra.isSubtype(Ctx.Types.primitive(classOf(E)), T);
    switch (E->Is) {
    case Form::Variable: // VAR
      if (E->Name == "this" && !In.Sigma.empty())
        return objectHas(In, self(In), T);
      return In.Gamma.contains(E->Name) &&
             Algebra.isSubtype(In.Gamma[E->Name], T);
    case Form::Field: // FLD
      return has(In, E->receiver(), Ctx.Types.field(E->Name, T));
    case Form::Call: // INVK
      return chooseTypes(In, E->arguments(), /*Later=*/false, {},
                         [&](const std::vector<TypeRef> &Params) {
                           return has(In, E->receiver(),
                                      Ctx.Types.method(E->Name, Params, T));
                         });
    case Form::New:
      return objectHas(In, E, T);
    default:
      Unsupported = E;
      return false;
    }
  }

  /// Γ types the fields of `this` under names that no variable has.
  TermRef variableFor(const Declaration &Field) {
    return Ctx.Terms.variable("this." + Field.Name.Text.str());
  }

  /// SELF-FLD and SELF-METH are the rules for new C(this.f1, …, this.fn).
  TermRef self(const Assumptions &In) {
    SmallVector<TermRef, 4> Fields;
    for (const Declaration *Field : Ctx.Classes.fields(In.Sigma.back().Class))
      Fields.push_back(variableFor(*Field));
    return Ctx.Terms.make(Form::New, In.Sigma.back().Class, Fields);
  }

  /// Tries the candidates that each of \p Terms has, perhaps one step later.
  bool chooseTypes(Assumptions &In, ArrayRef<TermRef> Terms, bool Later,
                   std::vector<TypeRef> Chosen,
                   function_ref<bool(const std::vector<TypeRef> &)> Accept) {
    if (Chosen.size() == Terms.size())
      return Steps.spend() && Accept(Chosen);
    TermRef E = Terms[Chosen.size()];
    Chosen.push_back(nullptr);
    auto Try = [&](TypeRef T) {
      Chosen.back() = T;
      return has(In, E, Later ? Algebra.delay(T) : T) &&
             chooseTypes(In, Terms, Later, Chosen, Accept);
    };
    if (E->Is == Form::Variable && In.Gamma.contains(E->Name) &&
        !Candidates.contains(In.Gamma[E->Name]) && Try(In.Gamma[E->Name]))
      return true;
    return any_of(Candidates, Try);
  }

  bool objectHas(Assumptions &In, TermRef E, TypeRef T) {
    TypeRef Exposed = Algebra.expose(T);
    if (Exposed->is(TypeKind::Method)) {
      if (any_of(In.Sigma,
                 [&](const ClassType &D) { return D.Class == E->Name; }))
        return recursiveObjectHas(In, E, T);
      // INST-METH
      return chooseTypes(In, E->Operands, /*Later=*/false, {},
                         [&](const std::vector<TypeRef> &Fields) {
                           return provides(In.Sigma, {E->Name, Fields, T});
                         });
    }
    if (!all_of(E->Operands,
                [&](TermRef Operand) { return isTypable(In, Operand); }))
      return false;
    if (!Exposed->is(TypeKind::Field)) // INST-OBJ
      return Algebra.isSubtype(Ctx.Types.exactly(E->Name), T);
    std::optional<size_t> I = Ctx.Classes.fieldIndex(E->Name, Exposed->name());
    return I && has(In, E->Operands[*I], Exposed->result()); // INST-FLD
  }

  /// REC-METH, with a class type of Σ, or one that joins its intersection.
  bool recursiveObjectHas(Assumptions &In, TermRef E, TypeRef T) {
    auto Gives = [&](TypeRef Rho) {
      return Algebra.isSubtype(Algebra.delay(Rho), T);
    };
    std::vector<ClassType> Outer;
    for (const ClassType &D : In.Sigma) {
      if (D.Class == E->Name && Gives(D.Method) &&
          std::equal(E->Operands.begin(), E->Operands.end(), D.Fields.begin(),
                     [&](TermRef Operand, TypeRef Field) {
                       return has(In, Operand, Algebra.delay(Field));
                     }))
        return true;
      // A new member is checked where the first was, outside later classes.
      if (D.Class == E->Name || Outer.empty() || Outer.back().Class != E->Name)
        Outer.push_back(D);
    }
    if (count_if(Outer, [&](const ClassType &D) {
          return D.Class == E->Name;
        }) >= static_cast<ptrdiff_t>(Width))
      return false;
    auto Joins = [&](TypeRef Rho) {
      return Rho && Gives(Rho) &&
             chooseTypes(In, E->Operands, /*Later=*/true, {},
                         [&](const std::vector<TypeRef> &Fields) {
                           return provides(Outer, {E->Name, Fields, Rho});
                         });
    };
    return Joins(hastenMethod(Algebra.expose(T))) || any_of(Candidates, Joins);
  }

  /// The method type that is \p T one step later, as nearly as possible.
  TypeRef hastenMethod(TypeRef T) {
    SmallVector<TypeRef, 4> Params;
    for (TypeRef Param : T->params())
      Params.push_back(Algebra.hasten(Param) ? Algebra.hasten(Param) : Param);
    TypeRef Result = Algebra.hasten(T->result());
    return Result ? Ctx.Types.method(T->name(), Params, Result) : nullptr;
  }

  /// Σ, C:•δ; {this:C, fi:τi, xj:σj} ⊢ b : γ
  bool provides(std::vector<ClassType> Sigma, const ClassType &Delta) {
    TypeRef Rho = Algebra.expose(Delta.Method);
    const MethodDefinition *M = Ctx.Classes.method(Delta.Class, Rho->name());
    if (!M || !Rho->is(TypeKind::Method) ||
        M->Params.size() != Rho->params().size())
      return false;
    Assumptions Inner{std::move(Sigma)};
    Inner.Sigma.push_back(Delta);
    for (auto [Field, Type] :
         zip(Ctx.Classes.fields(Delta.Class), Delta.Fields))
      Inner.Gamma[variableFor(*Field)->Name] = Type;
    for (auto [Param, Type] : zip(M->Params, Rho->params()))
      Inner.Gamma[Param.Name.Text] = Type;
    return has(Inner, M->Body->Plain, Rho->result());
  }

  Context &Ctx;
  Fuel &Steps;
  Delays Algebra;
  SetVector<TypeRef> Candidates;
  DenseSet<TypeRef> Unfolded;
};

} // namespace

Decision checkGuarded(Context &Ctx, const Environment &Env, TermRef E,
                      TypeRef Goal, bool Intersections, uint64_t Steps) {
  constexpr size_t MaxWidth = 3;
  Fuel Left(Steps);
  RuleSearch Search(Ctx, Left);
  for (; Search.Width <= (Intersections ? MaxWidth : 1); ++Search.Width) {
    Left = Fuel(Steps); // Too narrow a search must not starve the next.
    if (Search.run(Env, E->Plain, Goal))
      return {};
  }
  if (hasGuardedInstance(Ctx, Env, E, Goal, Steps))
    return {};
  Decision Failure = conclude(/*Found=*/false, Left, Search.Unsupported);
  if (Failure.Result == Answer::No)
    Failure.Reason = "neither inference nor a search among the parts of the "
                     "type finds a derivation";
  return Failure;
}

} // namespace fjcheck::fj
